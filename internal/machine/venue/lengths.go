package venue

import (
	"fmt"
	"reflect"
	"strings"
)

// The journal keeps even a refused command for good, so these bounds hold before the log.
const (
	longestText = 1000    // bytes
	longestList = 200_000 // entries
)

// checkLengths returns an error if any text or list in a value is too long. It goes by reflection, so that a field
// which is added later cannot be forgotten.
func checkLengths(name string, v reflect.Value) (err error) {
	switch v.Kind() {
	case reflect.String:
		if v.Len() > longestText {
			return fmt.Errorf("the %s has %d bytes, and no text may have more than %d", strings.ToLower(name), v.Len(), longestText)
		}
	case reflect.Pointer, reflect.Interface:
		return checkLengths(name, v.Elem())
	case reflect.Struct:
		for i := 0; i < v.NumField() && err == nil; i++ {
			err = checkLengths(v.Type().Field(i).Name, v.Field(i))
		}
	case reflect.Slice:
		if v.Type().Elem().Kind() == reflect.Uint8 { // Bytes are bounded by the size of the whole.
			return nil
		}
		if v.Len() > longestList {
			return fmt.Errorf("the %s have %d entries, and no list may have more than %d: split it",
				strings.ToLower(name), v.Len(), longestList)
		}
		for i := 0; i < v.Len() && err == nil; i++ {
			err = checkLengths(name, v.Index(i))
		}
	case reflect.Map:
		for entry := v.MapRange(); err == nil && entry.Next(); {
			if err = checkLengths(name, entry.Key()); err == nil {
				err = checkLengths(name, entry.Value())
			}
		}
	default:
	}
	return err
}
