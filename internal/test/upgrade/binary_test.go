package upgrade

import (
	"os"
	"path/filepath"
	"strconv"
	"sync"
	"testing"

	"plangraph/internal/test/kit"
	"plangraph/internal/test/release"
)

var (
	buildFolder string
	building    sync.Mutex
)

func TestMain(m *testing.M) {
	var err error
	if buildFolder, err = os.MkdirTemp("", "plangraph-upgrade-"); err != nil {
		panic(err)
	}
	defer os.RemoveAll(buildFolder)
	m.Run()
}

// buildOnce returns a binary that all tests share. The first to ask has build write it.
func buildOnce(t *testing.T, name string, build func(path string)) kit.Binary {
	if testing.Short() {
		t.Skip("builds and runs other processes")
	}
	building.Lock()
	defer building.Unlock()
	path := filepath.Join(buildFolder, name)
	if _, err := os.Stat(path); err != nil {
		build(path)
	}
	return kit.Binary(path)
}

func buildToday(t *testing.T) kit.Binary {
	return buildOnce(t, "today", func(path string) { kit.Run(t, "", "go", "build", "-o", path, "plangraph") })
}

// buildRelease builds it from git's history, unless a setting such as PLANGRAPH_TEST_RELEASE_1 names its binary.
func buildRelease(t *testing.T, r release.Release) kit.Binary {
	if path := os.Getenv("PLANGRAPH_TEST_RELEASE_" + strconv.Itoa(r.Number)); path != "" {
		return kit.Binary(path)
	}
	if os.Getenv("CI") == "" && !r.IsInHistory() {
		t.Skipf("this checkout lacks the commit of %s", r)
	}
	return buildOnce(t, folderOf(r), func(path string) { kit.Must(t, r.Build(path)) })
}
