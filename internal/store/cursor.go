package store

import (
	"encoding/base64"
	"encoding/binary"
	"hash/crc32"
	"strings"
	"unicode/utf8"

	"plangraph/models"
)

// cursor is a position in a list. It holds the sorted value itself, so it outlives the row it came from.
// Clients keep cursors, so the encoding stays readable: the list's name, a colon, the key's length,
// the key, the ID, and a checksum that catches a cursor cut short.
type cursor struct {
	list string
	key  blob
	id   string
}

func (c cursor) String() string {
	raw := make([]byte, 0, len(c.list)+len(c.key)+len(c.id)+2+crc32.Size)
	raw = append(raw, c.list...)
	raw = append(raw, ':', byte(len(c.key)))
	raw = append(append(raw, c.key...), c.id...)
	return base64.RawURLEncoding.EncodeToString(binary.BigEndian.AppendUint32(raw, crc32.ChecksumIEEE(raw)))
}

// parseCursor reads the cursor given as an argument. It returns nil for none.
func parseCursor(argument, text, list string) (*cursor, error) {
	if text == "" {
		return nil, nil
	}
	c, ok := decodeCursor(text)
	switch {
	case !ok:
		return nil, badCursor(argument)
	case c.list != list:
		return nil, models.Errorf(models.CodeBadUserInput, "%s is a cursor for %.20q, and cannot be used with %q", argument, c.list, list)
	}
	return &c, nil
}

func badCursor(argument string) error {
	return models.Errorf(models.CodeBadUserInput, "%s is not a cursor that this API gave out", argument)
}

func decodeCursor(text string) (cursor, bool) {
	raw, err := base64.RawURLEncoding.DecodeString(text)
	end := len(raw) - crc32.Size
	if err != nil || end < 0 || binary.BigEndian.Uint32(raw[end:]) != crc32.ChecksumIEEE(raw[:end]) {
		return cursor{}, false
	}
	list, rest, _ := strings.Cut(string(raw[:end]), ":")
	if rest == "" || len(rest) <= int(rest[0]) {
		return cursor{}, false
	}
	keyEnd := 1 + int(rest[0])
	return cursor{list: list, key: blob(rest[1:keyEnd]), id: rest[keyEnd:]}, utf8.ValidString(rest[keyEnd:])
}
