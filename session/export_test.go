package session

// LastTrade returns the number of the latest trade of any day.
func (x *Exchange) LastTrade() TradeNumber { return x.lastTrade }
