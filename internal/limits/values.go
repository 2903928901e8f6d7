package limits

import "encoding/json"

// CheckVariables bounds decoded JSON before gqlparser copies it by reflection.
func CheckVariables(variables map[string]any) error {
	remaining := maxValues
	return checkValue(variables, 0, &remaining)
}

func checkValue(value any, depth int, remaining *int) error {
	switch *remaining--; {
	case *remaining < 0:
		return Exceeded("value", maxValues)
	case depth > maxDepth:
		return Exceeded("depth", maxDepth)
	}
	switch value := value.(type) {
	case string:
		if len(value) > maxStringBytes {
			return Exceeded("string length", maxStringBytes)
		}
	case json.Number:
		return checkValue(string(value), depth, remaining)
	case []any:
		if len(value) > maxListItems {
			return Exceeded("list length", maxListItems)
		}
		for _, item := range value {
			if err := checkValue(item, depth+1, remaining); err != nil {
				return err
			}
		}
	case map[string]any:
		for _, item := range value {
			if err := checkValue(item, depth+1, remaining); err != nil {
				return err
			}
		}
	}
	return nil
}
