package models

import (
	"math/big"
	"strings"
	"testing"
)

func TestParseDecimal(t *testing.T) {
	for text, want := range map[string]string{
		"1008.00": "1008.00", "-0": "0", "007.5": "7.5", "999999999999999.999999": "999999999999999.999999",
		"1000000000000000": "", "0.0000001": "", "1e3": "", "": "", ".5": "", "1.": "", "1 000": "", "1\n": "", "NaN": "", "١": "",
	} {
		if d, err := ParseDecimal(text); (err != nil) != (want == "") || err == nil && d.String() != want {
			t.Errorf("%q gave %v, %v", text, d, err)
		}
	}
}

func FuzzDecimal(f *testing.F) {
	for _, seed := range []string{"0.96", "-12.5", "599.0", "1e3", "1e1000000000", "9.9E-7", "+.5", "99999999999999999999"} {
		f.Add(seed)
	}
	f.Fuzz(func(t *testing.T, text string) {
		d, err := ParseNumber(text)
		if _, strictErr := ParseDecimal(text); err != nil {
			if strictErr == nil {
				t.Fatalf("%q is a Decimal but not a number", text)
			}
			return
		}
		exact, _ := new(big.Rat).SetString(text)
		var stored Decimal
		if read, ok := new(big.Rat).SetString(d.String()); !ok || read.Cmp(exact) != 0 || strings.ContainsAny(d.String(), "eE") ||
			stored.UnmarshalText([]byte(d.String())) != nil || stored.Cmp(d) != 0 {
			t.Fatalf("%q reads as %s", text, d)
		}
		if floor := new(big.Int).Div(exact.Num(), exact.Denom()); floor.IsInt64() && floor.Int64() != d.Floor() || d.IsInteger() != exact.IsInt() {
			t.Fatalf("%q has the floor %d", text, d.Floor())
		}
		if money, err := NewMoney(d, "INR"); err == nil && big.NewRat(money.Minor, 100).Cmp(exact) != 0 {
			t.Fatalf("%q became %s", text, money)
		}
	})
}
