package config

import (
	"fmt"
	"os"
	"path/filepath"
	"strings"
	"testing"
	"time"
)

const sheetFile = "currency: DZD\nsource: { file: list.csv }\n"

func loadFolder(t *testing.T, files map[string]string, environ ...string) (Config, error) {
	folder := t.TempDir()
	for name, text := range files {
		if err := os.WriteFile(filepath.Join(folder, name), []byte(text), 0o600); err != nil {
			t.Fatal(err)
		}
	}
	return Load(append(environ, "PLANGRAPH_PROVIDERS_DIR="+folder), filepath.Join(folder, ".env"))
}

func TestProviderFilesAndTheirSchedules(t *testing.T) {
	cfg, err := loadFolder(t, map[string]string{
		"daily.yaml": sheetFile, "hourly.yml": sheetFile + "schedule: 0 * * * *", "by-setting.yaml": sheetFile + "schedule: 0 * * * *",
		"named.yaml": sheetFile + "name: ${SHOP}", ".env": "SHOP=From dotenv", ".#daily.yaml": "[", "list.csv": "", "new.yaml.txt": "",
	}, "BY_SETTING_SYNC_SCHEDULE=30 * * * *")
	if err != nil {
		t.Fatal(err)
	}
	var got []string
	for _, file := range cfg.ProviderFiles {
		next := cfg.ScheduleOf(file.Profile.Code).Next(time.Date(2031, time.March, 10, 12, 1, 0, 0, time.UTC))
		got = append(got, fmt.Sprint(file.Profile.Name, " ", next.UTC().Format("15:04")))
	}
	assertEqual(t, got, []string{"by-setting 12:30", "daily 00:00", "hourly 13:00", "From dotenv 00:00"})
	assertEqual(t, cfg.Warnings, []string{"PLANGRAPH_PROVIDERS_DIR: new.yaml.txt is ignored; take .txt off its name"})
}

func TestFaultsOfProviderFilesAndReloadlysSettings(t *testing.T) {
	for want, c := range map[string]struct {
		files   map[string]string
		environ []string
	}{
		"another file has the slug acme":         {files: map[string]string{"acme.yaml": sheetFile, "acme.yml": sheetFile}},
		"reloadly is a built-in provider's slug": {files: map[string]string{"reloadly.yaml": sheetFile}},
		"acme.yaml: not readable as text":        {files: map[string]string{"acme.yaml": "name: R\xe9f"}},
		"RELOADLY_CLIENT_SECRET is not set":      {environ: []string{"RELOADLY_CLIENT_ID=an-id"}},
		"RELOADLY_CURRENCY: unknown currency":    {environ: []string{"RELOADLY_CURRENCY=dollar"}},
		`RELOADLY_COUNTRIES: "Ghana" is not`:     {environ: []string{"RELOADLY_COUNTRIES=NG,Ghana"}},
	} {
		if _, err := loadFolder(t, c.files, c.environ...); err == nil || !strings.Contains(err.Error(), want) {
			t.Errorf("got %v, want %s", err, want)
		}
	}
}
