package archive

import (
	"bytes"
	"encoding/binary"
)

// A key is one of the bytes below and then its parts. Numbers are big-endian, so that keys sort as they do.
type key []byte

const (
	// These belong to one replica, and are not exported.
	formatKey    = '!'
	condemnedKey = '#'
	keptKey      = '$' // holds the first day whose sent messages are kept

	tallyKey     = 'a' // and which of its two records
	historyKey   = 'b' // day, stretch, and one of the parts below
	creditKey    = 'c' // the credit's key as a text of known length, and the action that wrote this version
	termKey      = 'i' // a term as a text of known length, a date, and a credit's key
	dayKey       = 'd' // date
	bookingKey   = 'e' // member, 0, the broker's reference
	accountKey   = 'h' // dealer, 0, an account or a group, 0, day, offset in its journal, index in the record
	actionKey    = 'k' // idempotency key
	closingKey   = 'l' // the alert's day, and the action
	redateKey    = 'm' // day, and the action
	noticeKey    = 'n' // member, 0, number
	pageKey      = 'p' // day, page
	referenceKey = 'r' // bank reference, in edition 1
	// The checkpoint sorts last, so that an import that was cut short has not moved it.
	checkpointKey = 'z'
)

const (
	journalPart = 'j' // offset
	sentPart    = 'o' // trader, 0, series, last number, first number
)

// A Day counts journals, from 1. What happens after a settlement belongs to the next one.
type Day uint32

func (k key) day(d Day) key { return binary.BigEndian.AppendUint32(k, uint32(d)) }

func (k key) number(n uint64) key { return binary.BigEndian.AppendUint64(k, n) }

func (k key) text(s string) key { return append(k, s...) }

// name adds text that has no zero byte, so that more can follow.
func (k key) name(s string) key { return append(k.text(s), 0) }

// counted adds any text, so that more can follow.
func (k key) counted(s string) key { return key(binary.AppendUvarint(k, uint64(len(s)))).text(s) }

// successor returns the first key that sorts after all those that start with k.
func (k key) successor() key {
	next := bytes.Clone(k)
	for next[len(next)-1] == 0xff {
		next = next[:len(next)-1]
	}
	next[len(next)-1]++
	return next
}

// newKey starts a key in the writer's buffer, so that the order path allocates nothing.
func (a *Archive) newKey(kind byte) key {
	if a.key == nil {
		a.key = make(key, 0, 128)
	}
	return append(a.key[:0], kind)
}
