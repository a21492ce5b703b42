package fix

import (
	"errors"
	"math"
	"strings"
)

// Why a value is not a decimal of the scale asked for.
var (
	ErrNotDecimal = errors.New("not a decimal number")
	ErrTooFine    = errors.New("too many decimals")
	ErrOverflow   = errors.New("number too large")
)

func isDigit(c byte) bool { return c-'0' <= 9 }

// parseCount reads digits, leading zeros allowed, up to the largest int64.
func parseCount(s string) (uint64, bool) {
	var n uint64
	for i := range len(s) {
		if !isDigit(s[i]) || n > math.MaxInt64/10 {
			return 0, false
		}
		n = n*10 + uint64(s[i]-'0')
	}
	if s == "" || n > math.MaxInt64 {
		return 0, false
	}
	return n, true
}

// ParseInt reads a whole number, and reports whether s is one.
func ParseInt(s string) (int64, bool) {
	digits, negative := strings.CutPrefix(s, "-")
	n, ok := parseCount(digits)
	if negative {
		return -int64(n), ok
	}
	return int64(n), ok
}

func isDecimal(s string) bool {
	s = strings.TrimPrefix(s, "-")
	points := 0
	for i := range len(s) {
		if s[i] == '.' {
			points++
		} else if !isDigit(s[i]) {
			return false
		}
	}
	return points <= 1 && len(s) > points
}

// ParseDecimal reads a number exactly, in units of 10^-scale. Leading and trailing zeros make no difference.
func ParseDecimal(s string, scale int) (int64, error) {
	if !isDecimal(s) {
		return 0, ErrNotDecimal
	}
	s, negative := strings.CutPrefix(s, "-")
	var units uint64
	fraction := false
	for i := 0; i < len(s) || scale > 0; i++ {
		digit := byte('0')
		if i < len(s) {
			digit = s[i]
		}
		switch {
		case digit == '.':
			fraction = true
		case fraction && scale == 0:
			if digit != '0' {
				return 0, ErrTooFine
			}
		case units > math.MaxInt64/10:
			return 0, ErrOverflow
		default:
			units = units*10 + uint64(digit-'0')
			if fraction || i >= len(s) {
				scale--
			}
		}
	}
	if units > math.MaxInt64 {
		return 0, ErrOverflow
	}
	if negative {
		return -int64(units), nil
	}
	return int64(units), nil
}

// ParseTime reads a UTC timestamp, with up to twelve decimals of a second, as Unix microseconds.
func ParseTime(s string) (int64, bool) {
	const whole = len("20060102-15:04:05")
	if len(s) < whole || s[8] != '-' || s[11] != ':' || s[14] != ':' {
		return 0, false
	}
	days, dateOK := parseDate(s[:8])
	micros, fractionOK := parseFraction(s[whole:])
	hour, minute, second := twoDigits(s, 9), twoDigits(s, 12), twoDigits(s, 15)
	if !dateOK || !fractionOK || hour > 23 || minute > 59 || second > 60 {
		return 0, false
	}
	return (((days*24+hour)*60+minute)*60+second)*1e6 + micros, true
}

// twoDigits reads s[i:i+2], or returns 100 if those are not digits.
func twoDigits(s string, i int) int64 {
	if !isDigit(s[i]) || !isDigit(s[i+1]) {
		return 100
	}
	return int64(s[i]-'0')*10 + int64(s[i+1]-'0')
}

func parseFraction(s string) (micros int64, ok bool) {
	if s == "" {
		return 0, true
	}
	if s[0] != '.' || len(s) < 2 || len(s) > 13 {
		return 0, false
	}
	for i, weight := 1, int64(1e5); i < len(s); i, weight = i+1, weight/10 {
		if !isDigit(s[i]) {
			return 0, false
		}
		micros += int64(s[i]-'0') * weight
	}
	return micros, true
}

// daysBefore holds the days of a common year that precede each month, and then the next year.
var daysBefore = [...]int64{0, 31, 59, 90, 120, 151, 181, 212, 243, 273, 304, 334, 365}

// parseDate reads YYYYMMDD as days since 1970. It is on every message's path, where package time costs too much.
func parseDate(s string) (int64, bool) {
	if len(s) != 8 {
		return 0, false
	}
	century, yy, month, day := twoDigits(s, 0), twoDigits(s, 2), twoDigits(s, 4), twoDigits(s, 6)
	if century > 99 || yy > 99 || month < 1 || month > 12 || day < 1 {
		return 0, false
	}
	year := century*100 + yy
	start, end := daysBefore[month-1], daysBefore[month]
	if year%4 == 0 && (yy != 0 || century%4 == 0) && month >= 2 {
		end++
		if month > 2 {
			start++
		}
	}
	const epoch = 719_528 // days from the year 0 to 1970
	leapDays := (year+3)/4 - (year+99)/100 + (year+399)/400
	return year*365 + leapDays + start + day - 1 - epoch, start+day <= end
}

// isMonth reports whether s is YYYYMM, alone or with a day or a week.
func isMonth(s string) bool {
	if len(s) == 6 || len(s) == 8 && s[6] == 'w' && s[7] >= '1' && s[7] <= '5' {
		s = s[:6] + "01"
	}
	_, ok := parseDate(s)
	return ok
}
