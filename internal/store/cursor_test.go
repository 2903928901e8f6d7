package store

import (
	"errors"
	"testing"
	"unicode/utf8"

	"plangraph/models"
)

func FuzzCursor(f *testing.F) {
	f.Add(cursor{"PRICE_ASC", "DZD\x00\x01", "plan:oneclickdz:A"}.String(), []byte("\xff:"), "plan:digiledge:B:1")
	f.Add(cursor{feedList, "short", ""}.String(), []byte{}, "")
	f.Add("AAAAAA", make([]byte, 32), "é")
	f.Fuzz(func(t *testing.T, text string, key []byte, id string) {
		// The checksum stops nearly all random text, so a well-formed cursor with random content goes in too.
		made := cursor{list: feedList, key: blob(key[:min(len(key), 255)]), id: id}
		for _, given := range []string{text, made.String()} {
			_, _, err := parseFeedCursor(given)
			if coded, ok := errors.AsType[*models.Error](err); err != nil && (!ok || coded.Code != models.CodeBadUserInput) {
				t.Fatalf("%q gave an error without its code: %v", given, err)
			}
		}
		if read, ok := decodeCursor(made.String()); ok != utf8.ValidString(id) || ok && read != made {
			t.Fatalf("wrote %q, read %q, %v", made, read, ok)
		}
	})
}
