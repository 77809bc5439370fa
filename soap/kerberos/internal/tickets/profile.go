package tickets

import (
	"cmp"
	"errors"
	"fmt"
	"io"
	"io/fs"
	"os"
	"path/filepath"
	"strconv"
	"strings"

	"github.com/jcmturner/gokrb5/v8/config"
)

const (
	maxFileSize     = 16 << 20
	maxIncludeDepth = 4
	keyTypes        = "aes256-cts-hmac-sha1-96 aes128-cts-hmac-sha1-96 aes256-cts-hmac-sha384-192 aes128-cts-hmac-sha256-128 arcfour-hmac-md5"
)

// profile is what a krb5.conf and the files that it includes say. gokrb5 follows no include, and
// refuses values that MIT's library takes, so it is given only the part that a client needs.
type profile struct {
	defaults map[string]string   // the first value of each key of [libdefaults]
	sections map[string][]string // the lines of the others
}

func readProfile(paths string) (*profile, error) {
	p := &profile{defaults: map[string]string{}, sections: map[string][]string{}}
	if paths = cmp.Or(paths, os.Getenv("KRB5_CONFIG")); paths == "" {
		if _, err := os.Stat("/etc/krb5.conf"); errors.Is(err, fs.ErrNotExist) {
			return p, nil
		}
		paths = "/etc/krb5.conf"
	}
	for _, path := range filepath.SplitList(paths) {
		if err := p.add(path, 0); err != nil {
			return nil, fmt.Errorf("reading the configuration: %w", err)
		}
	}
	return p, nil
}

func (p *profile) add(path string, depth int) error {
	if depth > maxIncludeDepth {
		return fmt.Errorf("%s: includes nest more than %d deep", path, maxIncludeDepth)
	}
	data, err := readFile(path)
	if err != nil {
		return err
	}
	section := ""
	for line := range strings.Lines(strings.TrimPrefix(string(data), "\uFEFF")) {
		line = strings.TrimSpace(line)
		switch word, rest, _ := strings.Cut(line, " "); {
		case line == "" || line[0] == '#' || line[0] == ';':
		case word == "include":
			err = p.add(strings.TrimSpace(rest), depth+1)
		case word == "includedir":
			err = p.addFolder(strings.TrimSpace(rest), depth+1)
		case line[0] == '[':
			section, _, _ = strings.Cut(line[1:], "]")
		case section == "libdefaults":
			key, value, _ := strings.Cut(line, "=")
			key = strings.TrimSpace(key)
			p.defaults[key] = cmp.Or(p.defaults[key], strings.TrimSpace(value))
		default:
			p.sections[section] = append(p.sections[section], line)
		}
		if err != nil {
			return err
		}
	}
	return nil
}

// addFolder passes over backups and hidden files, as MIT's library does.
func (p *profile) addFolder(folder string, depth int) error {
	entries, err := os.ReadDir(folder)
	for _, entry := range entries {
		name := entry.Name()
		wanted := !strings.ContainsAny(name, ".~#") || (strings.HasSuffix(name, ".conf") && name[0] != '.')
		if err == nil && wanted && !entry.IsDir() {
			err = p.add(filepath.Join(folder, name), depth)
		}
	}
	return err
}

func (p *profile) config() (c *config.Config, err error) {
	lines := []string{"[libdefaults]"}
	for key, usual := range map[string]string{
		"default_realm": "", "dns_lookup_kdc": "true", "udp_preference_limit": "", "clockskew": "",
		"default_tkt_enctypes": keyTypes, "default_tgs_enctypes": keyTypes,
	} {
		if value := cmp.Or(p.defaults[key], usual); value != "" {
			lines = append(lines, key+" = "+value)
		}
	}
	for _, section := range []string{"realms", "domain_realm"} {
		if len(p.sections[section]) > 0 {
			lines = append(append(lines, "["+section+"]"), p.sections[section]...)
		}
	}
	defer asError(&err, "the configuration's [realms] are malformed")
	c, err = config.NewFromString(strings.Join(lines, "\n"))
	if _, harmless := errors.AsType[config.UnsupportedDirective](err); err != nil && !harmless {
		return nil, fmt.Errorf("reading the configuration: %w", err)
	}
	return c, nil
}

func (p *profile) defaultCache() string {
	uid := strconv.Itoa(os.Getuid())
	return strings.NewReplacer("%{uid}", uid, "%{euid}", uid, "%{TEMP}", os.TempDir()).
		Replace(cmp.Or(p.defaults["default_ccache_name"], "/tmp/krb5cc_%{uid}"))
}

func readFile(path string) ([]byte, error) {
	file, err := os.Open(path)
	if err != nil {
		return nil, err
	}
	defer file.Close()
	data, err := io.ReadAll(io.LimitReader(file, maxFileSize+1))
	if len(data) > maxFileSize {
		return nil, fmt.Errorf("%s is larger than %d MiB", path, maxFileSize>>20)
	}
	return data, err
}
