package mirror

import (
	"reflect"
	"testing"
)

func TestACachedPlanIsASmallObject(t *testing.T) {
	if size := reflect.TypeFor[compactPlan]().Size(); size > 512 {
		t.Errorf("a compactPlan has %d bytes; allocate a part that pages seldom read apart from it", size)
	}
}
