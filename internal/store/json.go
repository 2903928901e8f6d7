package store

import (
	"encoding/json"

	jsonv2 "github.com/go-json-experiment/json" // encoding/json/v2, which decodes twice as fast as encoding/json
	"gorm.io/gorm"
)

// encode gives empty text for nil. It panics only for a type that JSON cannot hold, or a time beyond the year 9999,
// and no check lets such a time in.
func encode[T any](value *T) string {
	if value == nil {
		return ""
	}
	encoded, err := json.Marshal(value)
	if err != nil {
		panic(err)
	}
	return string(encoded)
}

// decode gives nil for empty text.
func decode[T any](text string) (*T, error) {
	if text == "" {
		return nil, nil
	}
	value := new(T)
	return value, jsonv2.Unmarshal([]byte(text), value)
}

// decodeColumn reads a column of JSON.
func decodeColumn[T any](query *gorm.DB, column string) ([]*T, error) {
	var texts []string
	err := query.Pluck(column, &texts).Error
	values := make([]*T, len(texts))
	for i := 0; i < len(texts) && err == nil; i++ {
		values[i], err = decode[T](texts[i])
	}
	return values, err
}

// sharedJSON converts a value that many rows repeat, such as a rule, once for all of them.
type sharedJSON[T any] struct {
	texts  map[*T]string
	values map[string]*T
}

func (s *sharedJSON[T]) encode(value *T) string {
	if _, isKnown := s.texts[value]; !isKnown && value != nil {
		if s.texts == nil {
			s.texts = map[*T]string{}
		}
		s.texts[value] = encode(value)
	}
	return s.texts[value]
}

func (s *sharedJSON[T]) decode(text string) (value *T, err error) {
	if s.values[text] == nil && text != "" {
		if s.values == nil {
			s.values = map[string]*T{}
		}
		s.values[text], err = decode[T](text)
	}
	return s.values[text], err
}
