package feed

import (
	"errors"
	"testing"
	"unicode/utf8"

	"plangraph/internal/paging"
	"plangraph/models"
)

func FuzzCursor(f *testing.F) {
	f.Add(paging.Cursor{List: "PRICE_ASC", Key: "DZD\x00\x01", ID: "plan:oneclickdz:A"}.String(), []byte("\xff:"), "plan:digiledge:B:1")
	f.Add(paging.Cursor{List: feedList, Key: "short"}.String(), []byte{}, "")
	f.Add("AAAAAA", make([]byte, 32), "é")
	f.Fuzz(func(t *testing.T, text string, key []byte, id string) {
		// The checksum stops nearly all random text, so a well-formed cursor with random content goes in too.
		made := paging.Cursor{List: feedList, Key: string(key[:min(len(key), 255)]), ID: id}
		for _, given := range []string{text, made.String()} {
			_, _, err := parseFeedCursor(given)
			if coded, ok := errors.AsType[*models.Error](err); err != nil && (!ok || coded.Code != models.CodeBadUserInput) {
				t.Fatalf("%q gave an error without its code: %v", given, err)
			}
		}
		if read, err := paging.ParseCursor("after", made.String(), feedList); (err == nil) != utf8.ValidString(id) || err == nil && *read != made {
			t.Fatalf("wrote %q, read %v, %v", made, read, err)
		}
	})
}
