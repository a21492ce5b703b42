package reporttest

// Corrected is a day with a new date, a reopening, a bust in trading and one after the close.
const Corrected = `
open date=2026-12-20
deposit member=ALPHA currency=AMD amount=3000000
deposit member=BETA currency=USD amount=3000
deposit member=GAMMA currency=USD amount=1000
phase trading
order member=ALPHA id=a1 instrument=USD/AMD side=buy qty=1000 price=390
redate date=2026-12-21 reason="wrong day"
order member=GAMMA id=g1 instrument=USD/AMD side=sell qty=1000 price=390
phase post-trading
reopen reason=early
order member=BETA id=b1 instrument=USD/AMD side=sell qty=2000 price=400
order member=ALPHA id=a2 instrument=USD/AMD side=buy qty=2000 price=400
order member=ALPHA id=a3 instrument=USD/AMD side=buy qty=2000 price=410
order member=BETA id=b2 instrument=USD/AMD side=sell qty=1000 price=410
bust trade=3 reason="too high"
amend member=ALPHA id=a3 price=409
phase post-trading
phase closed
bust trade=1 reason="too low"
settle
`
