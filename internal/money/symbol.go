package money

// A Symbol names an instrument, such as "USD/AMD".
type Symbol string

// Currency returns the currency that the instrument trades against the dram.
func (s Symbol) Currency() Currency { return Currency(s[:min(3, len(s))]) }
