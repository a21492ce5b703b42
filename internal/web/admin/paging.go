package admin

import (
	"bytes"
	"cmp"

	"github.com/luma-fx/luma/internal/web/paging"
)

// pagingQuery has the parameters of a table that the server pages.
const pagingQuery = "q sort offset limit format"

// wantsCSV reads the parameter format.
func (c *call) wantsCSV() (bool, error) {
	format := c.r.URL.Query().Get("format")
	if format != "" && format != "json" && format != "csv" {
		return false, badRequest("format is json or csv, not %.80q", format)
	}
	return format == "csv", nil
}

// askedPage reads the parameters offset, limit and format.
func (c *call) askedPage() (offset, limit int, asCSV bool, err error) {
	offset, errOffset := c.number("offset", 0)
	limit, errLimit := c.number("limit", paging.DefaultLimit)
	asCSV, errFormat := c.wantsCSV()
	if limit > paging.MostLimit {
		errLimit = badRequest("limit is at most %d: format=csv gives all", paging.MostLimit)
	}
	return offset, limit, asCSV, cmp.Or(errOffset, errLimit, errFormat)
}

// pageOf returns the page of rows that a request asks for. It is nil if all that match have been sent as CSV.
func pageOf[R any](c *call, t paging.Table[R], rows []R) (*paging.Page[R], error) {
	offset, limit, asCSV, err := c.askedPage()
	if err != nil {
		return nil, err
	}
	query := c.r.URL.Query()
	chosen, err := t.Choose(rows, query.Get("q"), query.Get("sort"))
	if err != nil {
		return nil, badRequest("sort: %v", err)
	}
	if !asCSV {
		return new(paging.Cut(chosen, offset, limit)), nil
	}
	var file bytes.Buffer
	if err := t.WriteCSV(&file, chosen); err != nil {
		return nil, err
	}
	c.attach(t.Name+".csv", bytes.NewReader(file.Bytes()))
	return nil, nil
}

// answerPage answers with a page of rows, or with all that match as CSV.
func answerPage[R any](c *call, t paging.Table[R], rows []R) (any, error) {
	page, err := pageOf(c, t, rows)
	if page == nil {
		return nil, err
	}
	return page, nil
}
