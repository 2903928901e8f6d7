package config

import (
	"strings"
	"testing"
)

func TestTheOrderURLIsHTTPSOrTelWithKnownPlaceholders(t *testing.T) {
	for url, wantProblem := range map[string]string{
		"https://wa.me/213550000000?text={text}":                                "",
		"HTTPS://shop.example/buy/{plan}?a={amount}&p={price}#{phone}%20{text}": "",
		"tel:+213550000000":                     "",
		"tel:*123*{phone}%23":                   "",
		"http://shop.example/?text={text}":      "https or tel",
		"javascript:alert(1)":                   "https or tel",
		"wa.me/213550000000":                    "https or tel",
		"https:shop.example":                    "https or tel",
		"tel:":                                  "https or tel",
		"https://{phone}.example/":              "no placeholder in its host",
		"https://shop.example{plan}":            "no placeholder in its host",
		"https://me:secret@shop.example/":       "no user name or password",
		"https://shop.example/?text={message}":  `"{message}" is not one of {text}, {plan}`,
		"https://shop.example/?text={text":      `"{" is not one of`,
		"https://shop.example/?text={{amount}}": `"{" is not one of`,
	} {
		cfg, err := Load([]string{"PLANGRAPH_SHOP_NAME=متجر الأمل", "PLANGRAPH_SHOP_ORDER_URL=" + url}, "")
		if wantProblem == "" {
			assertEqual(t, cfg.Shop, Shop{Name: "متجر الأمل", OrderURL: url})
		} else if err == nil || !strings.Contains(err.Error(), wantProblem) {
			t.Errorf("%s: got %v, want %s", url, err, wantProblem)
		}
	}
}

func TestAShopNeedsAPlainName(t *testing.T) {
	for _, setting := range []string{"PLANGRAPH_SHOP_ORDER_URL=tel:1", "PLANGRAPH_SHOP_NAME=a\nb", "PLANGRAPH_SHOP_NAME=Caf\xe9"} {
		if _, err := Load([]string{setting}, ""); err == nil || !strings.HasPrefix(err.Error(), "PLANGRAPH_SHOP_NAME") {
			t.Errorf("%q: got %v", setting, err)
		}
	}
}
