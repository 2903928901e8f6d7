package described

import (
	"bytes"
	"encoding/json"
	"errors"
	"fmt"
	"hash/maphash"
	"io"
	"math"
	"math/big"
	"strconv"
	"strings"

	"plangraph/models"
	"plangraph/providers/internal/wire"
)

// decodeJSON keeps numbers as they are written. Its errors quote nothing.
func decodeJSON(text []byte) (any, error) {
	text = bytes.TrimSpace(bytes.TrimPrefix(text, []byte("\uFEFF")))
	switch {
	case len(text) == 0:
		return nil, errors.New("the reply is empty")
	case text[0] == '<':
		return nil, fmt.Errorf("the reply is HTML or XML, %w", wire.ErrNotAnObject)
	case text[0] != '{' && text[0] != '[':
		return nil, fmt.Errorf("the reply is %w or list; for a spreadsheet, set source.format", wire.ErrNotAnObject)
	}
	decoder := json.NewDecoder(bytes.NewReader(text))
	decoder.UseNumber()
	var value any
	err := decoder.Decode(&value)
	if _, rest := decoder.Token(); err != nil || !errors.Is(rest, io.EOF) {
		return nil, errors.New("the JSON is cut off or malformed")
	}
	return value, nil
}

// scalar gives the trimmed text of a string, a number or a boolean, and an empty text for null.
func scalar(value any) (text string, ok bool) {
	switch value := value.(type) {
	case nil:
		return "", true
	case string:
		return strings.TrimSpace(value), true
	case json.Number:
		return string(value), true
	case bool:
		return strconv.FormatBool(value), true
	case int:
		return strconv.Itoa(value), true
	case *big.Int:
		return value.String(), true
	case float64:
		return strconv.FormatFloat(withoutFloatError(value), 'f', -1, 64), true
	default:
		return "", false
	}
}

// withoutFloatError takes a result of jq's arithmetic for the decimal that was meant: 1.1 + 0.1 gives 1.2000000000000002,
// which as a cost would raise a price by a cent. A float is sure of 15 digits, and of fewer after a subtraction.
func withoutFloatError(computed float64) float64 {
	const sureDigits, mostDecimals = 15, 9
	wholeDigits := len(strconv.FormatFloat(math.Abs(computed), 'f', 0, 64))
	rounded, _ := strconv.ParseFloat(strconv.FormatFloat(computed, 'f', min(max(sureDigits-wholeDigits, 0), mostDecimals), 64), 64)
	return rounded
}

// identifier is scalar for a code, where 2862.0 is 2862.
func identifier(value any) (string, bool) {
	text, ok := scalar(value)
	if _, isNumber := value.(json.Number); isNumber && strings.ContainsAny(text, ".eE") {
		if number, err := models.ParseNumber(text); err == nil {
			text = number.Reduce().String()
		}
	}
	return text, ok
}

// isBlank holds for null and for empty text, and for the empty list or object that some encoders write for them.
func isBlank(value any) bool {
	switch value := value.(type) {
	case nil:
		return true
	case string:
		return strings.TrimSpace(value) == ""
	case []any:
		return len(value) == 0
	case map[string]any:
		return len(value) == 0
	default:
		return false
	}
}

// digester sums values up. It also measures them, since jq can make a huge value of a few shared parts.
type digester struct {
	seed maphash.Seed
	// bytesLeft is negative once the values were too large.
	bytesLeft int
}

func (d *digester) digest(value any, depth int) (sum uint64) {
	const bytesPerValue, deepest = 4, 10_000
	if d.bytesLeft -= bytesPerValue; d.bytesLeft < 0 || depth > deepest {
		d.bytesLeft = -1
		return 0
	}
	switch value := value.(type) {
	case []any:
		for _, item := range value {
			sum = maphash.Comparable(d.seed, [2]uint64{sum, d.digest(item, depth+1)})
		}
	case map[string]any:
		for key, item := range value {
			sum += maphash.Comparable(d.seed, [2]uint64{maphash.String(d.seed, key), d.digest(item, depth+1)})
		}
	default:
		text, _ := scalar(value)
		d.bytesLeft -= len(text)
		sum = maphash.String(d.seed, text)
	}
	return sum
}
