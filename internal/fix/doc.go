// Package fix is the FIX 4.4 codec. In steady state it allocates nothing.
//
// On the way in, a [Framer] cuts a byte stream into frames, [Message.Parse] finds a frame's fields, and
// [Message.Validate] holds them to the standard. Values are views of the frame: clone what must outlive it.
//
// On the way out, a [Builder] appends a message to the caller's buffer, and [Builder.Resend] repeats a stored one.
//
// Times are microseconds since the Unix epoch, and are written in UTC to the millisecond, as FIX 4.4 has them.
package fix

// Version is the BeginString of every message.
const Version = "FIX.4.4"

// MaxSize is the size in bytes of the largest message that a Framer takes.
const MaxSize = 64 << 10

// soh ends every field.
const soh = '\x01'
