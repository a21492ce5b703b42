package session

import (
	"encoding/binary"
	"iter"
	"unsafe"

	"github.com/luma-fx/luma/internal/wire"
)

// A dayLog is what the day remembers of its orders after they finish: their ids, and how each ended.
// From edition 2 it has the trades too.
//
// It only grows, in pages that hold no pointers. So it costs the garbage collector nothing, and a snapshot shares
// its pages instead of copying them, however many orders the day has had.
//
// An entry is its kind, the length of its body, its order's ordinal in the day (4 bytes), and the body.
type dayLog struct {
	pages   []string // the last is what filling holds
	filling []byte
}

// A logRef is one more than an entry's offset in the log.
type logRef uint32

const (
	noRef logRef = 0

	logPage     = 64 << 10
	entryHeader = 6
	// maxLogPages is where new orders stop. What is left of a place's 31 bits is for finishing those still open.
	maxLogPages = 3 << 29 / logPage
)

// The kinds of entry, and their bodies.
const (
	entryID       = iota + 1 // the trader's index (4 bytes), the id
	entryAccount             // 4 unused bytes, the account
	entryFinished            // see addFinished. An order's latest counts, since a bust changes it.
	entryTrade               // see logTrade. The ordinal is the buy's.
	entryNote                // a key (4 bytes), a part of a note
)

func (l *dayLog) full() bool { return len(l.pages) > maxLogPages }

// begin returns room for an entry, to append its body to. That is where it will stay, unless it outgrows the page.
func (l *dayLog) begin() []byte {
	if l.filling == nil {
		l.startPage()
	}
	return append(l.filling[len(l.filling):], 0, 0, 0, 0, 0, 0) // the header
}

// add completes the entry that was begun, and fills in its header.
func (l *dayLog) add(entry []byte, kind byte, ordinal uint32) logRef {
	entry[0], entry[1] = kind, byte(len(entry)-entryHeader)
	binary.LittleEndian.PutUint32(entry[2:], ordinal)
	if len(l.filling)+len(entry) >= logPage {
		l.startPage()
		copy(l.filling[:len(entry)], entry)
	}
	offset := len(l.filling)
	l.fill(l.filling[:offset+len(entry)])
	return logRef((len(l.pages)-1)*logPage + offset + 1)
}

// fill lengthens the last page. What it holds never changes again, so a string can share it.
func (l *dayLog) fill(page []byte) {
	l.filling, l.pages[len(l.pages)-1] = page, unsafe.String(unsafe.SliceData(page), len(page))
}

func (l *dayLog) startPage() {
	l.filling, l.pages = make([]byte, 0, logPage), append(l.pages, "")
}

func (l *dayLog) addText(kind byte, ordinal uint32, trader int, text string) logRef {
	return l.add(append(binary.LittleEndian.AppendUint32(l.begin(), uint32(trader)), text...), kind, ordinal)
}

func (l *dayLog) addID(ordinal uint32, trader int, id string) logRef {
	return l.addText(entryID, ordinal, trader, id)
}

func (l *dayLog) addAccount(ordinal uint32, account string) logRef {
	return l.addText(entryAccount, ordinal, 0, account)
}

// addFinished writes what a later question about the order needs: its side and status, then varints.
func (l *dayLog) addFinished(ordinal uint32, f *finished) logRef {
	return l.add(wire.AppendUvarints(append(l.begin(), byte(f.status)<<1|byte(f.side)),
		uint64(f.id), uint64(f.latestID-f.id), uint64(f.instrument),
		uint64(f.qty), uint64(f.filled), uint64(f.price), uint64(f.avgPrice),
	), entryFinished, ordinal)
}

const finishedFields = 7

// A finished order, as the log has it.
type finished struct {
	id, latestID    logRef
	instrument      int
	side            Side
	status          Status
	qty, filled     Qty
	price, avgPrice Price
}

func (l *dayLog) finished(ref logRef) finished {
	body := l.entry(ref)[entryHeader:]
	var f [finishedFields]uint64
	readVarints(f[:], body[1:])
	return finished{
		side: Side(body[0] & 1), status: Status(body[0] >> 1),
		id: logRef(f[0]), latestID: logRef(f[0] + f[1]), instrument: int(f[2]),
		qty: Qty(f[3]), filled: Qty(f[4]), price: Price(f[5]), avgPrice: Price(f[6]),
	}
}

func readVarints(fields []uint64, from string) {
	rest := []byte(from) // which is not copied, since it is only read
	for i := range fields {
		var width int
		fields[i], width = binary.Uvarint(rest)
		rest = rest[max(width, 0):]
	}
}

// entries yields those of one kind, oldest first.
func (l *dayLog) entries(kind byte) iter.Seq[string] {
	return func(yield func(string) bool) {
		for _, rest := range l.pages {
			for rest != "" {
				size := entryHeader + int(rest[1])
				if rest[0] == kind && !yield(rest[:size]) {
					return
				}
				rest = rest[size:]
			}
		}
	}
}

func (l *dayLog) entry(ref logRef) string {
	rest := l.pages[(ref-1)/logPage][(ref-1)%logPage:]
	return rest[:entryHeader+int(rest[1])]
}

func (l *dayLog) ordinal(ref logRef) uint32 { return uint32At(l.entry(ref), 2) }

func (l *dayLog) trader(ref logRef) int { return int(uint32At(l.entry(ref), entryHeader)) }

// text returns an id or an account.
func (l *dayLog) text(ref logRef) string {
	page, at := l.pages[(ref-1)/logPage], int((ref-1)%logPage)
	return page[at+entryHeader+4 : at+entryHeader+int(page[at+1])]
}

func uint32At(s string, i int) uint32 {
	s = s[i : i+4]
	return uint32(s[0]) | uint32(s[1])<<8 | uint32(s[2])<<16 | uint32(s[3])<<24
}
