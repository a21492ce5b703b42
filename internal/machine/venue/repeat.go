package venue

// ResultUnder returns what a repeat of the action with a key would get, or nil if none has been applied.
func (v *Venue) ResultUnder(key string) (*Result, error) {
	v.mu.RLock()
	defer v.mu.RUnlock()
	o, err := v.outcomeOf(key)
	if o == nil {
		return nil, err
	}
	if id := o.Waiting(); id != "" {
		switch end, err := v.outcomeOf(endKey + id); {
		case err != nil:
			return nil, err
		case end != nil:
			o = end
		}
	}
	o.Repeated = true
	return &o.Result, nil
}
