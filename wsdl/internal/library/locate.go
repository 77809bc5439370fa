package library

import (
	"net/url"
	"path"
	"path/filepath"
	"regexp"
	"strings"
)

var (
	driveAfterSlash = regexp.MustCompile(`^/[A-Za-z]:/`)
	// A scheme of one letter is a drive.
	scheme = regexp.MustCompile(`^[A-Za-z][A-Za-z0-9+.-]+:`)
)

func remoteAddress(location string) (*url.URL, bool) {
	address, err := url.Parse(escapeReference(location))
	if err != nil || (address.Scheme != "http" && address.Scheme != "https") {
		return nil, false
	}
	address.Fragment = ""
	return address, true
}

// hasOtherScheme reports whether a location that is not a remote address is a URL all the same.
func hasOtherScheme(location string) bool {
	return scheme.MatchString(location) && !strings.HasPrefix(location, "file:")
}

var windowsEscapes = strings.NewReplacer(`\`, "/", " ", "%20")

// escapeReference makes a URL reference of a location that was typed as a Windows path.
func escapeReference(location string) string { return windowsEscapes.Replace(location) }

// locate gives the path of the file that a location in another file means. It allows for
// escapes, backslashes and letter case, since contracts come from other systems.
func (f *files) locate(from, location string) string {
	location = strings.ReplaceAll(location, `\`, "/")
	if rest, ok := strings.CutPrefix(location, "file:"); ok {
		if location = strings.TrimPrefix(rest, "//"); driveAfterSlash.MatchString(location) {
			location = location[1:]
		}
	}
	if location == "" {
		return from
	}
	spellings := []string{location}
	if unescaped, err := url.PathUnescape(location); err == nil && unescaped != location {
		spellings = []string{unescaped, location}
	}
	for _, spelling := range spellings {
		if found, ok := f.inAnyCase(f.join(from, spelling)); ok {
			return found
		}
	}
	return f.join(from, spellings[0])
}

// join never leads out of a zip. As in a URL, a path cannot climb above the top.
func (f *files) join(from, location string) string {
	if zip, name := f.inArchive(from); zip != nil {
		if location = strings.ReplaceAll(location, `\`, "/"); !path.IsAbs(location) {
			folder := path.Dir(name)
			if strings.HasSuffix(from, string(filepath.Separator)) {
				folder = name
			}
			location = path.Join("/", folder, location)
		}
		return filepath.Join(zip.path, filepath.FromSlash(path.Clean(location)))
	}
	if location = filepath.FromSlash(location); filepath.IsAbs(location) {
		return location
	}
	return filepath.Join(filepath.Dir(from), location)
}

// inAnyCase gives the one file whose path differs at most in the case of its letters.
func (f *files) inAnyCase(file string) (string, bool) {
	if f.exists(file) {
		return file, true
	}
	if filepath.Dir(file) == file || len(file) > maxLocation {
		return "", false
	}
	folder, found := f.inAnyCase(filepath.Dir(file))
	if !found {
		return "", false
	}
	if exact := filepath.Join(folder, filepath.Base(file)); f.exists(exact) {
		return exact, true
	}
	matches := f.list(folder).byLowerCase[strings.ToLower(filepath.Base(file))]
	if len(matches) != 1 {
		return "", false
	}
	return filepath.Join(folder, matches[0]), true
}

func realPath(file string) string {
	if absolute, err := filepath.Abs(file); err == nil {
		file = absolute
	}
	if resolved, err := filepath.EvalSymlinks(file); err == nil {
		return resolved
	}
	return file
}
