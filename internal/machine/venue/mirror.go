package venue

// mirror copies what is asked for too often to take the lock.
func (v *Venue) mirror() {
	v.edition.Store(int64(v.exchange.Edition()))
	v.public.Store(v.exchange.Public())
}

// Public reports whether the public market was on after the last batch. It never waits.
func (v *Venue) Public() bool { return v.public.Load() }
