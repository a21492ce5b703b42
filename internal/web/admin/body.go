package admin

import (
	"bytes"
	"encoding/json"
	"io"
	"strings"
)

// decode reads the request's body, which is one JSON value with no field that v lacks.
func (c *call) decode(v any) error {
	var read bytes.Buffer
	d := json.NewDecoder(io.TeeReader(c.r.Body, &read))
	d.DisallowUnknownFields()
	if err := d.Decode(v); err != nil {
		return badRequest("the request's body: %v", err)
	}
	if d.More() {
		return badRequest("the request's body holds more than one value")
	}
	return checkRepeats(&read)
}

// decodeIfAny is decode for a request whose body may be left out.
func (c *call) decodeIfAny(v any) error {
	if c.r.ContentLength == 0 {
		return nil
	}
	return c.decode(v)
}

// checkRepeats refuses a sound object that gives a field two values. Go would take the last, in any letter case.
func checkRepeats(object io.Reader) error {
	d := json.NewDecoder(object)
	if first, _ := d.Token(); first != json.Delim('{') {
		return nil
	}
	values := map[string]json.RawMessage{}
	for d.More() {
		key, _ := d.Token()
		name, _ := key.(string)
		var value json.RawMessage
		if err := d.Decode(&value); err != nil {
			return badRequest("the request's body: %v", err)
		}
		name = strings.ToLower(name)
		if before, given := values[name]; given && !bytes.Equal(before, value) {
			return badField(name, "%.80s is given twice", name)
		}
		values[name] = value
	}
	return nil
}
