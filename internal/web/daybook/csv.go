package daybook

import (
	"io"
	"reflect"
	"strconv"
	"strings"
	"time"

	"github.com/luma-fx/luma/internal/reports/report"
	"github.com/luma-fx/luma/internal/web/paging"
	"github.com/luma-fx/luma/session"
)

// WriteCSV streams the rows in the manner of the reports' files. Its columns are those that can be sorted by.
func (f *Found[R]) WriteCSV(to io.Writer) error {
	byKey := map[string]int{}
	for field := range reflect.TypeFor[R]().Fields() {
		key, _, _ := strings.Cut(field.Tag.Get("json"), ",")
		byKey[key] = field.Index[0]
	}
	var shown R
	var fields []any // pointers into shown
	for _, key := range f.keys {
		fields = append(fields, reflect.ValueOf(&shown).Elem().Field(byKey[key]).Addr().Interface())
	}
	zone := f.day.Market().Zone
	return paging.WriteCSV(to, f.keys, f.Rows(), func(line []byte, row R) []byte {
		shown = row
		for _, field := range fields {
			line = append(appendField(line, field, zone), ',')
		}
		return line
	})
}

func appendField(line []byte, field any, zone session.Zone) []byte {
	switch v := field.(type) {
	case *time.Time:
		return append(line, report.Moment(session.Time(v.UnixMicro()), zone).CSV()...)
	case *session.Figure:
		return append(line, *v...)
	case *session.Qty:
		return strconv.AppendInt(line, int64(*v), 10)
	case *session.TradeNumber:
		return append(line, report.Serial(*v).CSV()...)
	case *session.OrderNumber:
		return append(line, report.Serial(*v).CSV()...)
	case *bool:
		if *v {
			return append(line, "yes"...)
		}
		return append(line, "no"...)
	}
	return append(line, report.Text(reflect.ValueOf(field).Elem().String()).CSV()...)
}
