// Package dialect says which of FIX 4.4's fields the exchange takes and sends. The gateway holds requests to these
// tables, and the members' dictionary is written from them.
package dialect

import (
	"strconv"
	"strings"

	"github.com/luma-fx/luma/internal/fix"
)

// A Use is what the exchange does with a field of a request.
type Use uint8

// The uses. A field that no table lists is refused, so nothing is ignored by oversight.
const (
	Refused  Use = iota
	Honoured     // It is acted on, checked or echoed.
	Harmless     // It cannot change what, when or how anything trades.
	IfTrue       // It passes where it says what is true anyway.
)

// A listing gives the tags of each use.
type listing struct{ honoured, harmless, ifTrue string }

const (
	partyTags = " 453 448 447 452 802 523 803"
	// They describe the instrument that Symbol names, or are remarks.
	descriptions = " 22 454 455 456 255 543 470 471 472 207 106 348 349 107 350 351 58 354 355"
	// They could name another instrument.
	instrumentTerms = " 48 460 461 167 228 231"

	orderHonoured = "11 526 1 55 54 60 38 40 44 99 59 111 210 386 336 625 75 64 432 541" + partyTags
	// They are for the member's own books.
	orderHarmless = "583 229 660 581 589 590 591 70 635 21 100 114 376 377 427 12 13 479 497 528 529 582 " +
		"203 480 481 513 494" + descriptions
	orderIfTrue = "15 63 120 121 18 854 423 168 544 775 77" + instrumentTerms
)

var listings = map[fix.MsgType]listing{
	fix.NewOrderSingle:            {orderHonoured, "81 140 23 117 " + orderHarmless, orderIfTrue},
	fix.OrderCancelReplaceRequest: {"37 41 " + orderHonoured, "66 586 " + orderHarmless, orderIfTrue},
	fix.OrderCancelRequest: {
		"41 37 11 526 1 55 54 60" + partyTags, "583 66 586 660 581 38 376 541" + descriptions, instrumentTerms,
	},
	fix.OrderMassCancelRequest: {"11 526 530 336 625 55 54 60", descriptions, instrumentTerms},
	fix.CollateralAssignment: {
		"902 903 60 526 64 53 15 336 625 715" + partyTags,
		"894 895 907 581 11 37 198 124 17 897 571 818 899 900 901 768 769 770 771 54 58 354 355", "55 854 126",
	},
	fix.TradeCaptureReportRequest: {
		"568 569 263 571 17 37 11 880 55 580 75 60 715 54", partyTags + descriptions, "150 573 725" + instrumentTerms,
	},
}

// inquiries lists what the other requests are read for. They change nothing, so no field of theirs is refused.
var inquiries = map[fix.MsgType]string{
	fix.OrderStatusRequest:          "11 790 55 54",
	fix.OrderMassStatusRequest:      "584 585 55 54",
	fix.CollateralInquiry:           "909",
	fix.SecurityListRequest:         "320 559 55",
	fix.SecurityStatusRequest:       "324 55 263",
	fix.TradingSessionStatusRequest: "335 263",
	fix.MarketDataRequest:           "262 263 264 265 266 267 269 146 55",
	fix.UserRequest:                 "923 924 553 554 925",
}

// uses holds the listings by tag.
type uses [1024]Use

var tables = compile()

func compile() map[fix.MsgType]*uses {
	all := map[fix.MsgType]*uses{}
	header, trailer := fix.Envelope()
	for kind, l := range listings {
		u := new(uses)
		for _, tag := range flatten(append(header, trailer...)) {
			u[tag] = Harmless
		}
		for use, list := range map[Use]string{Honoured: l.honoured, Harmless: l.harmless, IfTrue: l.ifTrue} {
			for _, tag := range tagsOf(list) {
				u[tag] = use
			}
		}
		all[kind] = u
	}
	return all
}

func tagsOf(list string) []fix.Tag { return flatten(fix.Outline(list)) }

func flatten(parts []fix.Part) (tags []fix.Tag) {
	for _, p := range parts {
		tags = append(append(tags, p.Tag), flatten(p.Entry)...)
	}
	return tags
}

// UseOf returns what the exchange does with a field of D, F, G, q, AY or AD.
func UseOf(kind fix.MsgType, tag fix.Tag) Use { return tables[kind][tag] }

// Unsupported names the first thing in a valid request that the exchange does not offer, or returns "".
func Unsupported(m *fix.Message) string {
	u := tables[m.Type()]
	if u == nil {
		return ""
	}
	for tag, value := range m.All() {
		switch use := u[tag]; {
		case use == Refused && (!tag.Numeric() || !IsZero(value)): // Engines send zeros for what they do not use.
			return label(tag)
		case use == IfTrue && !holds(m, tag, value):
			return label(tag) + " " + value[:min(len(value), 40)] + hints[tag]
		}
	}
	return ""
}

// IsZero reports whether a number is absent or zero.
func IsZero(decimal string) bool { return strings.Trim(decimal, "0.") == "" }

func label(tag fix.Tag) string {
	number := strconv.Itoa(int(tag))
	if f, known := fields[tag]; known {
		return f.name + " (" + number + ")"
	}
	return "tag " + number
}
