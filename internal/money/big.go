package money

import (
	"math"
	"math/big"
)

// TotalOfBig returns n, which fits 128 bits, as a Total.
func TotalOfBig(n *big.Int) Total {
	low := new(big.Int).And(n, new(big.Int).SetUint64(math.MaxUint64))
	return Total{Hi: new(big.Int).Rsh(n, 64).Int64(), Lo: low.Uint64()}
}
