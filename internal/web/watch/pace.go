package watch

import "time"

// restTimes is how many times as long as the detectors ran they then rest.
const restTimes = 3

// A pace spaces out the readings of the open day. The detectors judge the whole day each time, so a client that kept
// asking would otherwise take a core from trading.
type pace struct {
	began  time.Time // the latest reading that succeeded
	rested time.Time
}

// keep makes sure that a reading has begun since a question was asked. So all who waited through one share the next.
// A reading returns how long the detectors ran.
func (p *pace) keep(asked time.Time, read func() (time.Duration, error)) error {
	if p.began.After(asked) {
		return nil
	}
	time.Sleep(time.Until(p.rested))
	began := time.Now()
	took, err := read()
	p.began, p.rested = began, time.Now().Add(restTimes*took)
	if err != nil {
		p.began = time.Time{}
	}
	return err
}
