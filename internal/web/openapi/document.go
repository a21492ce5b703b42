// Package openapi has the parts of an OpenAPI 3.0 description, and makes the schemas in it from Go types and from the
// catalog of events.
package openapi

// Version is that of the specification.
const Version = "3.0.3"

// A Document describes an API.
type Document struct {
	OpenAPI    string                           `json:"openapi"`
	Info       Info                             `json:"info"`
	Paths      map[string]map[string]*Operation `json:"paths"` // by path, and then by method in lower case
	Components Components                       `json:"components"`
}

// Info says what the API is.
type Info struct {
	Title       string `json:"title"`
	Version     string `json:"version"`
	Description string `json:"description"`
}

// Components are what operations refer to.
type Components struct {
	Schemas   map[string]*Schema        `json:"schemas"`
	Responses map[string]Response       `json:"responses"`
	Security  map[string]SecurityScheme `json:"securitySchemes"`
}

// A SecurityScheme is a way to say who one is.
type SecurityScheme struct {
	Type        string `json:"type"`
	Scheme      string `json:"scheme,omitempty"`
	In          string `json:"in,omitempty"`
	Name        string `json:"name,omitempty"`
	Description string `json:"description"`
}

// An Operation is one route.
type Operation struct {
	ID          string              `json:"operationId"`
	Tags        []string            `json:"tags"`
	Summary     string              `json:"summary"`
	Description string              `json:"description"`
	Roles       []string            `json:"x-roles,omitempty"`
	Security    []Requirement       `json:"security"` // any one will do; empty if none is needed
	Parameters  []Parameter         `json:"parameters,omitempty"`
	Body        *Body               `json:"requestBody,omitempty"`
	Responses   map[string]Response `json:"responses"` // by status
}

// A Requirement names the security schemes that go together, each with no scopes.
type Requirement map[string][0]string

// A Parameter is in a request's path, query or header. Without Name and In, it is a header of a response.
type Parameter struct {
	Name        string  `json:"name,omitempty"`
	In          string  `json:"in,omitempty"`
	Description string  `json:"description,omitempty"`
	Required    bool    `json:"required,omitempty"`
	Schema      *Schema `json:"schema"`
}

// A Body is a request's.
type Body struct {
	Required bool    `json:"required"`
	Content  Content `json:"content"`
}

// A Response is an answer with one status, or a reference to one.
type Response struct {
	Ref         string               `json:"$ref,omitempty"`
	Description string               `json:"description,omitempty"`
	Headers     map[string]Parameter `json:"headers,omitempty"`
	Content     Content              `json:"content,omitempty"`
}

// Content has the forms that a body may take, by media type.
type Content map[string]Media

// Media is one form of a body. A file or a stream has no schema.
type Media struct {
	Schema *Schema `json:"schema,omitempty"`
}

// JSON is the media type of whatever has a schema.
const JSON = "application/json"
