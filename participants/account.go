package participants

// A Pool is all members' money in one currency. Trades move money within it, and never change its total.
type Pool struct {
	Currency Currency
	Index    int // its place in the register
	total    Amount
}

// Room returns how much more may come in. Bounding the total keeps every balance within 64 bits.
func (p *Pool) Room() Amount { return p.Currency.Limit() - p.total }

// A Position is what an account holds, and what has come and gone today other than by trading.
type Position struct {
	Free, Held                        Amount
	Deposited, Withdrawn, Transferred Total
}

// An Account is one member's money in one currency.
// Its methods do not check: the caller has seen to it that no balance goes negative, and that the pool has room.
type Account struct {
	Position
	pool *Pool
}

// Deposit adds money from outside.
func (a *Account) Deposit(amount Amount) {
	a.Deposited.Add(amount)
	a.move(amount)
}

// Withdraw takes free money out.
func (a *Account) Withdraw(amount Amount) {
	a.Withdrawn.Add(amount)
	a.move(-amount)
}

// Transfer moves free money from (positive) or to (negative) another of the exchange's markets.
func (a *Account) Transfer(amount Amount) {
	a.Transferred.Add(amount)
	a.move(amount)
}

func (a *Account) move(amount Amount) {
	a.Free += amount
	a.pool.total += amount
}

// Hold sets free money aside for an order.
func (a *Account) Hold(amount Amount) {
	a.Free -= amount
	a.Held += amount
}

// Release frees held money.
func (a *Account) Release(amount Amount) { a.Hold(-amount) }

// Pay moves held money to another member's account in the same currency, where it is free at once.
func (a *Account) Pay(to *Account, amount Amount) {
	a.Held -= amount
	to.Free += amount
}

// Funding returns today's deposits, less withdrawals, plus transfers.
func (a *Account) Funding() Total { return a.Deposited.Minus(a.Withdrawn).Plus(a.Transferred) }

// Set replaces the position: with zero once it has been paid out, or with one from a snapshot.
func (a *Account) Set(p Position) {
	a.pool.total += p.Free + p.Held - a.Free - a.Held
	a.Position = p
}
