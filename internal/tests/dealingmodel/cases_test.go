package dealingmodel

// cases must each come up in the usual seeds, so that a generator that has gone stale cannot leave the test empty.
const cases = `
	client under instant, client under request, client under market, client under exchange,
	pending under instant, pending under request, pending under market, pending under exchange,
	stop_loss under instant, stop_loss under request, stop_loss under market, stop_loss under exchange,
	take_profit under instant, take_profit under request, take_profit under market, take_profit under exchange,
	stop_out under instant, stop_out under request, stop_out under market, stop_out under exchange,
	client in USD, pending in USD, stop_loss in USD, take_profit in USD, stop_out in USD, stop_out in EUR, client in RUB,
	deal at a requested quote that has moved, quote lost to the spread, position valued at the last quote,

	netting opens, netting adds, netting reduces, netting closes, netting reverses,
	hedging opens, hedging adds, hedging reduces, hedging closes, levels changed,
	limit order triggered, stop order triggered, stop-limit order triggered, market order triggered,
	remainder of a limit order, remainder of a market order, expired at its time,

	cover reaches a reserve, cover cut short by the band, cover cut short by the spread guard, cover cut short by max_qty,
	cover cut short by the client's limit, cover cut short by the dealer's order, cover's id in use,
	cover refused: funds, cover refused: suspended, dealer's order cancelled, dealer's order spared,
	no cover for client, no cover for pending, no cover for stop_loss, no cover for take_profit, no cover for stop_out,
	partial cover for client, partial cover for pending, partial cover for stop_loss, partial cover for take_profit,
	partial cover for stop_out,

	margin shown for forex, margin shown for cfd, margin shown for fixed, margin shown in USD, pending margin shown,
	hedged margin shown for forex, hedged margin shown for cfd, hedged margin shown for fixed,
	passed as opposite, lower leverage put off, withdrawal, account-deposit refused: margin,
	margin call in AMD, margin call in USD, margin call outside trading, negative balance: forgive, negative balance: keep,
	more than 256 actions, restored between ticks,

	swap in points, swap in money, swap in percent, swap in USD, swap over a weekend, triple swap, swap-free night,
	order overnight under gtc, order overnight under day, order overnight under day-keep-levels,
	levels overnight under gtc, levels overnight under day, levels overnight under day-keep-levels,

	cancelled: requested, cancelled: ioc, cancelled: gap, cancelled: stop_out, cancelled: expired, cancelled: margin,
	cancelled: no_cover, cancelled: blocked, cancelled: close_only, cancelled: suspended,
	deal refused: unknown_member, deal refused: unknown_account, deal refused: duplicate_id, deal refused: unknown_instrument,
	deal refused: phase, deal refused: suspended, deal refused: halted, deal refused: blocked, deal refused: not_allowed,
	deal refused: unknown_position, deal refused: lot_size, deal refused: max_qty, deal refused: tick, deal refused: no_quote,
	deal refused: close_only, deal refused: levels, deal refused: limit, deal refused: requote, deal refused: margin,
	deal refused: no_cover, deal-levels refused: frozen, deal-levels refused: levels, deal-cancel refused: frozen`
