package config

import (
	"strings"
	"testing"

	"golang.org/x/text/encoding/unicode"
)

func utf16(t *testing.T, order unicode.Endianness, bom unicode.BOMPolicy, text string) string {
	t.Helper()
	encoded, err := unicode.UTF16(order, bom).NewEncoder().String(text)
	if err != nil {
		t.Fatal(err)
	}
	return encoded
}

func TestDotenvAsEditorsSaveIt(t *testing.T) {
	const clean = "ONECLICKDZ_API_KEY=clé\n# A comment\n\nPLANGRAPH_ADDR=:9000\n"
	crlf := strings.ReplaceAll(clean, "\n", "\r\n")
	for name, dotenv := range map[string]string{
		"clean":             clean,
		"byte-order mark":   "\uFEFF" + clean,
		"CRLF":              crlf,
		"CR":                strings.ReplaceAll(clean, "\n", "\r"),
		"UTF-16 LE":         utf16(t, unicode.LittleEndian, unicode.UseBOM, crlf),
		"UTF-16 BE":         utf16(t, unicode.BigEndian, unicode.UseBOM, crlf),
		"quotes":            "ONECLICKDZ_API_KEY='clé'\nPLANGRAPH_ADDR=\":9000\"",
		"stray spaces":      " ONECLICKDZ_API_KEY = clé\u00a0\n\tPLANGRAPH_ADDR\u00a0= \" :9000 \" ",
		"export":            "export ONECLICKDZ_API_KEY=clé\nexport PLANGRAPH_ADDR=:9000",
		"comments":          "ONECLICKDZ_API_KEY=clé # live\nPLANGRAPH_ADDR=\":9000\" # not \"8080\"\nPINELABS_CLIENT_ID= # later",
		"the last one wins": "PLANGRAPH_ADDR=:1\n" + clean,
	} {
		t.Run(name, func(t *testing.T) {
			assertEqual(t, load(t, dotenv), load(t, "", "ONECLICKDZ_API_KEY=clé", "PLANGRAPH_ADDR=:9000"))
		})
	}
}

func TestDotenvValuesAreLiteral(t *testing.T) {
	for _, text := range []string{`pa$SWORD`, `${HOME}`, `a#b`, `#ab`, `C:\new\plans.db`, `ends\`, `a=b==`, `it's`, `a"b`} {
		for _, quote := range []string{``, `"`, `'`} {
			assertEqual(t, load(t, "PLANGRAPH_WEBHOOK_SECRET="+quote+text+quote).WebhookSecret, text)
		}
	}
	assertEqual(t, load(t, `PLANGRAPH_WEBHOOK_SECRET="a #b"`).WebhookSecret, "a #b")
}

func TestBadDotenvIsRefusedWithoutBeingQuoted(t *testing.T) {
	for name, tt := range map[string]struct{ dotenv, want string }{
		"a value on its own line": {"KEY=\r\nhunter2", "line 2: want NAME=value"},
		"unclosed quote":          {"KEY=\"hunter2\nOTHER=\"hunter2\"", "line 1: KEY: a value that starts with a quote"},
		"typographic quotes":      {"KEY=“hunter2”", "use straight quotes"},
		"a legacy code page":      {"KEY=hunter2\xe9", "save it as UTF-8"},
		"UTF-16 with no mark":     {utf16(t, unicode.LittleEndian, unicode.IgnoreBOM, "KEY=hunter2"), "save it as UTF-8"},
	} {
		t.Run(name, func(t *testing.T) {
			_, err := Load(nil, writeFile(t, tt.dotenv))
			assertRefused(t, err, tt.want)
		})
	}
}
