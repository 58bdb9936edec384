package packing

import (
	"bytes"
	"fmt"
	"math"
	"math/big"
	"strconv"
)

// A Decimal is an exact number in decimal notation, or "" for none. A sum of
// areas can have more digits than a float64 holds. In JSON it is a number or null.
type Decimal string

// Float64 returns the nearest float64, or NaN for none.
func (d Decimal) Float64() float64 {
	v, err := strconv.ParseFloat(string(d), 64)
	if err != nil {
		return math.NaN()
	}
	return v
}

// MarshalJSON implements json.Marshaler.
func (d Decimal) MarshalJSON() ([]byte, error) {
	if d == "" {
		return []byte("null"), nil
	}
	return []byte(d), nil
}

// UnmarshalJSON implements json.Unmarshaler.
func (d *Decimal) UnmarshalJSON(text []byte) error {
	if *d = Decimal(text); *d == "null" {
		*d = ""
	} else if d.rat() == nil {
		return fmt.Errorf("must be a number, not %.40s", text)
	}
	return nil
}

// rat returns nil unless d is a number in the range of a float64.
func (d Decimal) rat() *big.Rat {
	if math.IsNaN(d.Float64()) {
		return nil
	}
	r, _ := new(big.Rat).SetString(string(d))
	return r
}

func decimalOf(r *big.Rat) Decimal {
	if r == nil {
		return ""
	}
	places, _ := r.FloatPrec()
	return Decimal(r.FloatString(places))
}

// ratOf returns the shortest decimal that reads back as the finite v.
func ratOf(v float64) *big.Rat {
	digits, exponent := decompose(v)
	power := new(big.Int).Exp(big.NewInt(10), big.NewInt(int64(max(exponent, -exponent))), nil)
	if exponent < 0 {
		return new(big.Rat).SetFrac(big.NewInt(digits), power)
	}
	return new(big.Rat).SetInt(power.Mul(power, big.NewInt(digits)))
}

func times(r *big.Rat, n int64) *big.Rat { return new(big.Rat).Mul(r, big.NewRat(n, 1)) }

// decompose returns the shortest decimal that reads back as v, as digits·10^exponent.
func decompose(v float64) (digits int64, exponent int) {
	if v == math.Trunc(v) && math.Abs(v) < maxTicks {
		return int64(v), 0
	}
	var buffer [32]byte
	mantissa, power, _ := bytes.Cut(strconv.AppendFloat(buffer[:0], math.Abs(v), 'e', -1, 64), []byte("e"))
	exponent, _ = strconv.Atoi(string(power))
	exponent++
	for _, c := range mantissa {
		if c != '.' {
			digits = 10*digits + int64(c-'0')
			exponent--
		}
	}
	if v < 0 {
		digits = -digits
	}
	return digits, exponent
}

// maxTicks bounds every scaled size and position. With at most 15 digits each is
// exact in a float64, and prints as itself.
const (
	maxTicks  = 1e15
	maxPlaces = 15
)

// A scale is a number of decimal places. It counts in ticks of 10^-places.
type scale int

// placesOf returns the decimal places that v needs.
func placesOf(v float64) scale {
	_, exponent := decompose(v)
	return scale(max(0, -exponent))
}

// holds reports whether a number as large as v can be counted in ticks.
func (s scale) holds(v float64) bool {
	return s <= maxPlaces && math.Abs(v)*math.Pow10(int(s)) < maxTicks
}

// ticks is exact for a v that the scale holds and that needs no more places:
// the product's error is below a quarter of a tick.
func (s scale) ticks(v float64) int64 { return int64(math.Round(v * math.Pow10(int(s)))) }

func (s scale) float(ticks int64) float64 { return float64(ticks) / math.Pow10(int(s)) }

func (s scale) rat(ticks int64) *big.Rat { return big.NewRat(ticks, int64(math.Pow10(int(s)))) }

func gcd(a, b int64) int64 {
	for b != 0 {
		a, b = b, a%b
	}
	return a
}

// text formats a number for a message.
func text(v float64) string {
	if size := math.Abs(v); size != 0 && (size < 1e-15 || size >= 1e21) {
		return strconv.FormatFloat(v, 'g', -1, 64)
	}
	return strconv.FormatFloat(v, 'f', -1, 64)
}
