// Package config reads plangraph's settings from the environment and a .env file.
package config

import (
	"errors"
	"log/slog"
	"net"
	"net/netip"
	"strings"
	"time"

	"github.com/netresearch/go-cron"

	"plangraph/models"
	"plangraph/providers/described"
)

// Config is every setting, checked and with its default applied.
type Config struct {
	Addr string
	// Database is as given, and empty if unset.
	Database string
	// DatabaseConnections is 0 if unset.
	DatabaseConnections int
	AdminTokens         []string
	// SyncSchedule is nil if the server must not sync by itself.
	SyncSchedule cron.Schedule
	// OwnSchedules holds those that replace it for one provider, with nil for off.
	OwnSchedules map[models.ProviderCode]cron.Schedule
	// Locale chooses the language of the alerts that are sent to AlertURL.
	Locale        string
	AlertURL      string
	StaleAfter    time.Duration
	WebhookSecret string
	CORSOrigins   []string
	// RateLimit is in requests a second for each client. Zero is no limit.
	RateLimit          float64
	TrustedProxies     []netip.Prefix
	ResponseCacheBytes int
	// RowCacheBytes bounds the plans that are kept in memory for pages.
	RowCacheBytes int
	KeepHistory   time.Duration
	LogLevel      slog.Level
	Shop          Shop

	// A provider that is off is nil.
	OneClickDz *OneClickDz
	Digiledge  *Digiledge
	PineLabs   *PineLabs
	// ProviderFiles holds Reloadly's if that is on, and those of the folder.
	ProviderFiles []*described.File

	// Warnings name what is probably a mistake, such as a misspelt setting. They never hold a secret.
	Warnings []string
}

// Load reads the settings from environ, which is in the form of [os.Environ], and where that
// leaves one blank, from the file at dotenvPath, which need not exist.
// Its error has a line for each problem, and never holds a secret.
func Load(environ []string, dotenvPath string) (Config, error) {
	return LoadWithProviderFile(environ, dotenvPath, "")
}

// LoadWithProviderFile is [Load] with one provider file in the place of the folder's. An empty path leaves the folder.
func LoadWithProviderFile(environ []string, dotenvPath, path string) (Config, error) {
	dotenv, dotenvErr := readDotenv(dotenvPath)
	s := newSettings(environ, dotenv)
	s.fileOnTrial = path
	cfg := s.config()
	s.warnOfUnknownNames()
	if err := errors.Join(dotenvErr, errors.Join(s.problems...)); err != nil {
		// A misspelt name is often why another setting is missing.
		for _, warning := range s.warnings {
			err = errors.Join(err, errors.New(warning))
		}
		return Config{}, err
	}
	cfg.Warnings = s.warnings
	return cfg, nil
}

// IsLoopback reports whether only this machine can reach Addr.
func (c Config) IsLoopback() bool {
	host, _, _ := net.SplitHostPort(c.Addr)
	return strings.EqualFold(host, "localhost") || net.ParseIP(host).IsLoopback()
}

func (s *settings) config() Config {
	files := s.providerFiles()
	return Config{
		Addr:                s.addr(),
		Database:            secret(s, "PLANGRAPH_DATABASE", verbatim),
		DatabaseConnections: value(s, "PLANGRAPH_DATABASE_CONNECTIONS", "", parseConnections),
		AdminTokens:         secret(s, "PLANGRAPH_ADMIN_TOKEN", listOf(parseAdminToken)),
		SyncSchedule:        s.schedule("PLANGRAPH_SYNC_SCHEDULE", "0 0 * * *"),
		OwnSchedules:        s.ownSchedules(files),
		AlertURL:            secret(s, "PLANGRAPH_ALERT_URL", parseAlertURL),
		Locale:              value(s, "PLANGRAPH_LOCALE", "", parseLocale),
		StaleAfter:          value(s, "PLANGRAPH_STALE_AFTER", "48h", parseDuration),
		WebhookSecret:       secret(s, "PLANGRAPH_WEBHOOK_SECRET", verbatim),
		CORSOrigins:         value(s, "PLANGRAPH_CORS_ORIGINS", "*", listOf(parseOrigin)),
		RateLimit:           value(s, "PLANGRAPH_RATE_LIMIT", "0", parseRate),
		TrustedProxies:      value(s, "PLANGRAPH_TRUSTED_PROXIES", "", listOf(parseNetwork)),
		ResponseCacheBytes:  value(s, "PLANGRAPH_RESPONSE_CACHE_MB", "64", parseMegabytes),
		RowCacheBytes:       value(s, "PLANGRAPH_ROW_CACHE_MB", "96", parseMegabytes),
		KeepHistory:         value(s, "PLANGRAPH_HISTORY_DAYS", "400", parseDays),
		LogLevel:            value(s, "PLANGRAPH_LOG_LEVEL", "info", parseLogLevel),
		Shop:                s.shop(),
		OneClickDz:          s.oneClickDz(),
		Digiledge:           s.digiledge(),
		PineLabs:            s.pineLabs(),
		ProviderFiles:       files,
	}
}

// addr falls back on PORT, which is how hosting platforms say where to listen.
func (s *settings) addr() string {
	if s.has("PORT") && !s.has("PLANGRAPH_ADDR") {
		return ":" + value(s, "PORT", "", parsePort)
	}
	return value(s, "PLANGRAPH_ADDR", "127.0.0.1:8080", parseAddr)
}
