package models

import (
	"reflect"
	"slices"
	"testing"
)

// A field that ChangedFields missed would change without reaching the feed.
func TestChangedFieldsNoticesEveryField(t *testing.T) {
	blank := func() *Listing { return &Listing{BillerTerms: &BillerTerms{}, SubscriptionTerms: &SubscriptionTerms{}} }
	partsOfTheID := []string{"ID", "Provider", "Code", "BillerID"}
	for _, field := range reflect.VisibleFields(reflect.TypeFor[Listing]()) {
		if field.Anonymous || slices.Contains(partsOfTheID, field.Name) {
			continue
		}
		changed := blank()
		switch value := reflect.ValueOf(changed).Elem().FieldByIndex(field.Index); value.Kind() {
		case reflect.String:
			value.SetString("x")
		case reflect.Bool:
			value.SetBool(true)
		case reflect.Int:
			value.SetInt(1)
		case reflect.Slice:
			value.Set(reflect.MakeSlice(field.Type, 1, 1))
		case reflect.Struct:
			value.Set(reflect.ValueOf(NewDecimal(1, 0)))
		default:
			value.Set(reflect.New(field.Type.Elem()))
		}
		if got := blank().ChangedFields(changed); len(got) != 1 {
			t.Errorf("a change of %s is reported as %v", field.Name, got)
		}
	}
}
