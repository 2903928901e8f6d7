package phone_test

import (
	"fmt"
	"strings"
	"testing"

	"plangraph/internal/phone"
)

func TestRead(t *testing.T) {
	worldwide := func(countries string) phone.Reader {
		return phone.Reader{Countries: strings.Fields(countries), IsWorldwide: true}
	}
	for _, c := range []struct {
		reader      phone.Reader
		typed, want string
	}{
		{worldwide("NG"), "+33 6 61 23 45 67", "FR +33661234567"},
		{worldwide("NG"), "0033 (0)6 61 23 45 67", "FR +33661234567"},
		{worldwide("NG"), "tel:%2B919876543210;ext=1", "IN +919876543210"},
		{worldwide("NG"), "\u202a+۹۱ ۹۸۷۶۵ ۴۳۲۱۰\u202c", "IN +919876543210"},
		{worldwide("NG"), "+213 661 23 45 67", "DZ 0661234567 Mobilis"},
		{worldwide("NG HT"), "0803 123 4567", "NG +2348031234567"},
		{worldwide("NG HT"), "2348031234567", "NG +2348031234567"},
		{worldwide("NG HT"), "3410 1234", "HT +50934101234"},
		{worldwide("US CA JM"), "(876) 210-1234", "JM +18762101234"},
		{worldwide("DZ NG"), "0661234567", "DZ 0661234567 Mobilis"},
		{worldwide("MA NG"), "0661234567", "MA +212661234567"},
		{worldwide("DZ MA"), "0661234567", ""},
		{worldwide("NG"), "0661234567", ""},
		{worldwide("FR"), "+33 1 23 45 67 89", ""},
		{worldwide("FR"), "+33 6 61 23 45", ""},
		{worldwide("US"), "1-800-FLOWERS", ""},
		{worldwide("DZ"), "+213 21 23 45 67", ""},
		{worldwide("FR"), "+881 612 345 678", ""},

		{phone.Reader{}, "0661234567", "DZ 0661234567 Mobilis"},
		{phone.Reader{Countries: []string{"DZ", "IN"}}, "98765 43210", "IN +919876543210"},
		{phone.Reader{Countries: []string{"DZ", "IN"}}, "+33 6 61 23 45 67", ""},
	} {
		got := ""
		if number, ok := c.reader.Read(c.typed); ok {
			got = strings.TrimSpace(fmt.Sprintln(number.Country, number.MSISDN, number.Network))
		}
		if got != c.want {
			t.Errorf("%q in %v: got %q, want %q", c.typed, c.reader.Countries, got, c.want)
		}
	}
}
