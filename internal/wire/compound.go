package wire

// A Codable is a pointer to a T that lists its own fields.
type Codable[T any] interface {
	*T
	Code(*Coder)
}

// Framed codes a value in a frame of its own.
func Framed[T any, P Codable[T]](c *Coder, v *T) {
	f := c.Begin()
	P(v).Code(c)
	c.End(f)
}

// Maybe codes a value that may be nil.
func Maybe[T any](c *Coder, v **T, code func(*Coder, *T)) {
	present := *v != nil
	Bool(c, &present)
	if c.reading {
		*v = nil
		if present {
			*v = new(T)
		}
	}
	if present {
		code(c, *v)
	}
}

// Wide codes a 128-bit integer.
func Wide[T ~struct {
	Hi int64
	Lo uint64
}](c *Coder, v *T) {
	halves := struct {
		Hi int64
		Lo uint64
	}(*v)
	Int(c, &halves.Hi)
	Uint(c, &halves.Lo)
	if c.reading {
		*v = T(halves)
	}
}
