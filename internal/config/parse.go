package config

import (
	"errors"
	"fmt"
	"log/slog"
	"math"
	"net"
	"net/netip"
	"net/url"
	"slices"
	"strconv"
	"strings"
	"time"
	"unicode/utf8"

	"plangraph/internal/database"
	"plangraph/internal/message"
)

const minAdminTokenLength = 16

func verbatim(text string) (string, error) { return text, nil }

// listOf parses comma-separated items.
func listOf[T any](parse parser[T]) parser[[]T] {
	return func(text string) ([]T, error) {
		var list []T
		for _, item := range split(text, ",") {
			parsed, err := parse(item)
			if err != nil {
				return nil, err
			}
			list = append(list, parsed)
		}
		if list == nil {
			return nil, errors.New("the list has only commas")
		}
		return list, nil
	}
}

// split returns the distinct items that are not blank, trimmed.
func split(text, separator string) []string {
	var items []string
	for item := range strings.SplitSeq(text, separator) {
		if item = strings.TrimSpace(item); item != "" && !slices.Contains(items, item) {
			items = append(items, item)
		}
	}
	return items
}

func parseAddr(text string) (string, error) {
	_, port, err := net.SplitHostPort(text)
	if err != nil {
		return "", fmt.Errorf("%q is not an address such as 127.0.0.1:8080 or :8080", text)
	}
	_, err = parsePort(port)
	return text, err
}

func parsePort(text string) (string, error) {
	if _, err := strconv.ParseUint(text, 10, 16); err != nil {
		return "", fmt.Errorf("%q is not a port number", text)
	}
	return text, nil
}

func parseAdminToken(text string) (string, error) {
	if utf8.RuneCountInString(text) < minAdminTokenLength {
		return "", fmt.Errorf("each token needs at least %d characters", minAdminTokenLength)
	}
	return text, nil
}

func parseDuration(text string) (time.Duration, error) {
	duration, err := time.ParseDuration(text)
	if err != nil || duration <= 0 {
		return 0, fmt.Errorf("%q is not a positive duration such as 90m or 48h", text)
	}
	return duration, nil
}

// parseOrigin returns the origin as browsers send it, since it is compared as text.
func parseOrigin(text string) (string, error) {
	if text == "*" {
		return text, nil
	}
	origin := strings.ToLower(strings.TrimSuffix(text, "/"))
	if u, err := url.Parse(origin); err != nil || u.Host == "" || origin != u.Scheme+"://"+u.Host {
		return "", fmt.Errorf("%q is not * or an origin such as https://shop.example", text)
	}
	return origin, nil
}

func parseRate(text string) (float64, error) {
	rate, err := strconv.ParseFloat(text, 64)
	if err != nil || rate < 0 || math.IsNaN(rate) || math.IsInf(rate, 0) {
		return 0, fmt.Errorf("%q is not a number of requests a second, such as 20 or 0.5", text)
	}
	return rate, nil
}

func parseNetwork(text string) (netip.Prefix, error) {
	if addr, err := netip.ParseAddr(text); err == nil {
		return addr.Prefix(addr.BitLen())
	}
	prefix, err := netip.ParsePrefix(text)
	if err != nil {
		return netip.Prefix{}, fmt.Errorf("%q is not an IP address or a CIDR such as 10.0.0.0/8", text)
	}
	return prefix.Masked(), nil
}

// parseMegabytes returns bytes.
func parseMegabytes(text string) (int, error) {
	megabytes, err := strconv.Atoi(text)
	if err != nil || megabytes < 0 || megabytes > math.MaxInt>>20 {
		return 0, fmt.Errorf("%q is not a whole number of megabytes", text)
	}
	return megabytes << 20, nil
}

func parseConnections(text string) (int, error) {
	connections, err := strconv.Atoi(text)
	if err != nil || connections < database.MinConnections {
		return 0, fmt.Errorf("%q is not a whole number of at least %d", text, database.MinConnections)
	}
	return connections, nil
}

func parseLogLevel(text string) (slog.Level, error) {
	var level slog.Level
	if level.UnmarshalText([]byte(text)) != nil {
		return 0, fmt.Errorf("%q is not debug, info, warn or error", text)
	}
	return level, nil
}

func parseDays(text string) (time.Duration, error) {
	const aCentury = 36_500
	days, err := strconv.Atoi(text)
	if err != nil || days < 1 || days > aCentury {
		return 0, fmt.Errorf("%q is not a whole number of days from 1 to %d", text, aCentury)
	}
	return time.Duration(days) * 24 * time.Hour, nil
}

func parseLocale(text string) (string, error) {
	if !message.Speaks(text) {
		return "", fmt.Errorf("%q is not one of %s, or a locale of theirs such as fr-DZ", text, strings.Join(message.Languages(), ", "))
	}
	return text, nil
}
