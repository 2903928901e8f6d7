package wire

import "encoding/json"

// List is a list, or one item that stands for a list of itself. Blank is empty.
type List[T any] []T

// UnmarshalJSON implements [json.Unmarshaler].
func (l *List[T]) UnmarshalJSON(data []byte) error {
	switch {
	case isBlank(data):
		*l = nil
		return nil
	case data[0] == '[':
		return json.Unmarshal(data, (*[]T)(l))
	default:
		*l = make(List[T], 1)
		return json.Unmarshal(data, &(*l)[0])
	}
}

// Optional is an object that may also be written as an empty string or list.
type Optional[T any] struct {
	// Value is the zero value if the field is absent or blank.
	Value T
}

// UnmarshalJSON implements [json.Unmarshaler].
func (o *Optional[T]) UnmarshalJSON(data []byte) error {
	if isBlank(data) {
		return nil
	}
	return json.Unmarshal(data, &o.Value)
}
