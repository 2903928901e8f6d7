package alerts

import (
	"fmt"
	"strings"
	"testing"
	"unicode/utf16"

	"plangraph/internal/message"
	"plangraph/models"
)

func TestASuppliersWordsStayText(t *testing.T) {
	for text, want := range map[string]string{
		"<!channel> <@U1> @here #town &amp;":               "＜!channel＞ ＜＠U1＞ ＠here ＃town ＆amp;",
		"*a* _b_ ~c~ `d` |e| $f$ \\g":                      "＊a＊ ＿b＿ ～c～ ｀d｀ ｜e｜ ＄f＄ ＼g",
		"![x](https://evil.example) www.evil.com":          "!［x］(https：／／evil．example) www．evil．com",
		":fire: /start":                                    "：fire： ／start",
		"one\n# two\r\u202e\u2028":                         "one ＃ two   ",
		"فليكسي, रोज़ 2 GB/day; check DIGILEDGE_BILLERS.":  "فليكسي, रोज़ 2 GB/day; check DIGILEDGE_BILLERS.",
		"accepts hold:0a1b, or until 2031-03-11T12:00:00Z": "accepts hold:0a1b, or until 2031-03-11T12:00:00Z",
	} {
		if got := plain(text); got != want {
			t.Errorf("%q became %q, want %q", text, got, want)
		}
	}
}

func TestTheEndOfAnAlertRepeatsItsFirstSentenceWhole(t *testing.T) {
	what := message.New("alert.syncFailing").Text("provider", "St. Lucia Mobile").Text("problem", "HTTP 503: Busy. Try later")
	got := textOf([]notice{{Kind: models.AlertSyncFailing, Message: what, IsEnd: true}}, "en")
	if want := "plangraph: SYNC_FAILING ended. No longer so: St. Lucia Mobile cannot be synced: HTTP 503: Busy. Try later."; got != want {
		t.Errorf("got %s", got)
	}
}

func TestManyNoticesFitIntoOneMessage(t *testing.T) {
	var notices []notice
	for range 500 {
		notices = append(notices, notice{Kind: models.AlertChangeHeld, Message: message.Verbatim(strings.Repeat("held ", 40))})
	}
	text := textOf(append(notices, notice{Kind: models.AlertStale, Message: alertRow{Message: "It is old. Sync it."}.wording(), IsEnd: true}), "en")
	lines := strings.Split(text, "\n")
	wantLast := fmt.Sprintf("plangraph: %d more of CHANGE_HELD started.", 500-(len(lines)-2))
	if len(text) > maxTextLength || lines[0] != "plangraph: STALE ended. No longer so: It is old." || lines[len(lines)-1] != wantLast {
		t.Errorf("got %d bytes:\n%s", len(text), text)
	}
}

func TestEveryKindOfNoticeFitsInEveryLanguage(t *testing.T) {
	var notices []notice
	for _, kind := range Kinds() {
		for i := range 400 {
			notices = append(notices, notice{Kind: kind, Message: message.Verbatim("😀"), IsEnd: i%2 == 0})
		}
	}
	for _, language := range message.Languages() {
		if text := textOf(notices, language); len(utf16.Encode([]rune(text))) > maxTextLength || strings.Contains(text, "alert.") {
			t.Errorf("%s: got %d characters:\n%s", language, len([]rune(text)), text)
		}
	}
}
