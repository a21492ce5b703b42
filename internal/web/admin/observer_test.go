package admin

import (
	"bytes"
	"compress/gzip"
	"context"
	"errors"
	"flag"
	"fmt"
	"io"
	"maps"
	"net/http"
	"os"
	"slices"
	"strings"
	"sync"
	"testing"

	"github.com/getkin/kin-openapi/openapi3"
	"github.com/getkin/kin-openapi/openapi3filter"
	"github.com/getkin/kin-openapi/routers"
)

// TestMain holds every answer that any test here gets to the description. After a whole run, each route must have succeeded.
func TestMain(m *testing.M) {
	o := &observer{succeeded: map[string]bool{}, faults: map[string]error{}}
	observed = o.wrap
	code := m.Run()
	whole := code == 0
	flag.Visit(func(f *flag.Flag) {
		whole = whole && !slices.Contains([]string{"test.run", "test.skip", "test.list", "test.short"}, f.Name)
	})
	for _, complaint := range o.complaints(whole) {
		fmt.Println("--- FAIL: the OpenAPI description:", complaint)
		code = 1
	}
	os.Exit(code)
}

// loaded is the description as an independent library reads it.
var loaded = sync.OnceValues(func() (*openapi3.T, error) {
	text, err := description()
	if err != nil {
		return nil, err
	}
	return openapi3.NewLoader().LoadFromData(text)
})

type observer struct {
	sync.Mutex
	succeeded map[string]bool
	faults    map[string]error // the last of each route and status
}

func (o *observer) wrap(route Route, h http.HandlerFunc) http.Handler {
	return http.HandlerFunc(func(w http.ResponseWriter, r *http.Request) {
		var sent bytes.Buffer
		r.Body = struct {
			io.Reader
			io.Closer
		}{io.TeeReader(r.Body, &sent), r.Body}
		answer := &recorder{ResponseWriter: w, status: http.StatusOK}
		h(answer, r)
		err := conforms(route, sent.Bytes(), answer.status, w.Header(), answer.json.Bytes())
		o.Lock()
		defer o.Unlock()
		if err != nil && r.Method != http.MethodHead {
			o.faults[fmt.Sprint(route, ", status ", answer.status)] = err
		} else if answer.status == http.StatusOK {
			o.succeeded[route.String()] = true
		}
	})
}

func (o *observer) complaints(whole bool) (all []string) {
	o.Lock()
	defer o.Unlock()
	for _, key := range slices.Sorted(maps.Keys(o.faults)) {
		all = append(all, fmt.Sprintf("%s: %.700s", key, o.faults[key]))
	}
	for _, route := range Routes {
		if whole && !o.succeeded[route.String()] {
			all = append(all, fmt.Sprint(route, ": no test got a successful answer that fits"))
		}
	}
	return all
}

// A recorder keeps an answer's status, and its body if that is JSON.
type recorder struct {
	http.ResponseWriter
	status int
	json   bytes.Buffer
}

func (r *recorder) Unwrap() http.ResponseWriter { return r.ResponseWriter }

func (r *recorder) WriteHeader(status int) {
	r.status = status
	r.ResponseWriter.WriteHeader(status)
}

func (r *recorder) Write(p []byte) (int, error) {
	if strings.HasPrefix(r.Header().Get("Content-Type"), "application/json") {
		r.json.Write(p)
	}
	return r.ResponseWriter.Write(p)
}

// conforms checks an answer, and the JSON that was sent if that was taken.
func conforms(route Route, sent []byte, status int, header http.Header, body []byte) error {
	doc, err := loaded()
	if err != nil {
		return err
	}
	if header.Get("Content-Encoding") == "gzip" && len(body) > 0 {
		packed, err := gzip.NewReader(bytes.NewReader(body))
		if err != nil {
			return err
		}
		if body, err = io.ReadAll(packed); err != nil {
			return err
		}
	}
	operation := doc.Paths.Value(route.template()).GetOperation(route.Method)
	request := &openapi3filter.RequestValidationInput{
		Request: &http.Request{Method: route.Method, Header: http.Header{"Content-Type": {"application/json"}}, Body: io.NopCloser(bytes.NewReader(sent))},
		Route:   &routers.Route{Spec: doc, Operation: operation},
	}
	if status == http.StatusOK && bytes.HasPrefix(sent, []byte("{")) && !bytes.Contains(body, []byte(`"rejected"`)) && !bytes.Contains(body, []byte(`"refusal"`)) {
		if operation.RequestBody == nil {
			return errors.New("it read a body, and declares none")
		}
		if err := openapi3filter.ValidateRequestBody(context.Background(), request, operation.RequestBody.Value); err != nil {
			return fmt.Errorf("it took %.200s: %w", sent, err)
		}
	}
	err = openapi3filter.ValidateResponse(context.Background(), &openapi3filter.ResponseValidationInput{
		RequestValidationInput: request, Status: status, Header: header, Body: io.NopCloser(bytes.NewReader(body)),
		Options: &openapi3filter.Options{IncludeResponseStatus: true},
	})
	if err != nil {
		first, _, _ := strings.Cut(err.Error(), "\n")
		return fmt.Errorf("%.300s, in %.350s", first, body)
	}
	return nil
}
