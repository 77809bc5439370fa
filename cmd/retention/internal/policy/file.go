// Package policy reads a policy file, checks it against Exchange's rules of retention, and
// works out what the Managed Folder Assistant would do to an item.
package policy

import (
	"crypto/sha256"
	"fmt"
	"slices"
	"strings"

	"github.com/wsdlc/wsdlc/generated/oxwsurpt"
	"github.com/wsdlc/wsdlc/internal/command/yamlfile"
)

// File is a policy file of format version 1.
type File struct {
	Version   *yamlfile.Int `yaml:"version"`
	Tags      []Tag         `yaml:"tags"`
	Policies  []Policy      `yaml:"policies"`
	Mailboxes []Mailbox     `yaml:"mailboxes"`

	source *yamlfile.File
	// These give the first of each name, in lower case.
	tags      map[string]*Tag
	policies  map[string]*Policy
	mailboxes map[string]*Mailbox
}

// Tag is a retention tag.
type Tag struct {
	Name        string                       `yaml:"name"`
	ID          oxwsurpt.GUIDType            `yaml:"id"`
	Type        oxwsurpt.ElcFolderType       `yaml:"type"`
	Action      oxwsurpt.RetentionActionType `yaml:"action"`
	Days        Days                         `yaml:"days"`
	Disabled    yamlfile.Bool                `yaml:"disabled"`
	VoiceMail   yamlfile.Bool                `yaml:"voice-mail"`
	Description *string                      `yaml:"description"`
	// Visible is nil unless the file says; see [Tag.IsVisible].
	Visible *yamlfile.Bool `yaml:"visible"`
}

// Policy is a named set of tags.
type Policy struct {
	Name string   `yaml:"name"`
	Tags []string `yaml:"tags"`
}

// Mailbox is a user's mailbox.
type Mailbox struct {
	Name           string        `yaml:"name"`
	Password       yamlfile.Text `yaml:"password"`
	Policy         string        `yaml:"policy"`
	OptedIn        []string      `yaml:"opted-in"`
	Archive        yamlfile.Bool `yaml:"archive"`
	RetentionHold  yamlfile.Bool `yaml:"retention-hold"`
	LitigationHold yamlfile.Bool `yaml:"litigation-hold"`
	// DeletedItemDays is how long a deleted item can be recovered. Nil means Exchange's 14.
	DeletedItemDays *Days `yaml:"deleted-item-days"`
}

// Load reads a file. It does not apply the rules; [File.Check] does.
func Load(path string) (*File, error) {
	f := new(File)
	source, err := yamlfile.Read(path, f)
	if err = source.CheckVersion(f.Version, err); err != nil {
		return nil, err
	}
	f.source = source
	f.tags = index(f.Tags, func(t *Tag) string { return t.Name })
	f.policies = index(f.Policies, func(p *Policy) string { return p.Name })
	f.mailboxes = index(f.Mailboxes, func(m *Mailbox) string { return m.Name })
	for i := range f.Tags {
		tag := &f.Tags[i]
		tag.respell()
		if tag.ID == "" {
			sum := sha256.Sum256([]byte(tag.Name))
			tag.ID = oxwsurpt.GUIDType(fmt.Sprintf("%x-%x-%x-%x-%x", sum[:4], sum[4:6], sum[6:8], sum[8:10], sum[10:16]))
		}
	}
	return f, nil
}

func index[T any](list []T, name func(*T) string) map[string]*T {
	byName := make(map[string]*T, len(list))
	for i := range slices.Backward(list) {
		byName[strings.ToLower(name(&list[i]))] = &list[i]
	}
	return byName
}

func (f *File) tag(name string) *Tag { return f.tags[strings.ToLower(name)] }

// Mailbox returns the mailbox with a name in any letter case, or nil.
func (f *File) Mailbox(name string) *Mailbox { return f.mailboxes[strings.ToLower(name)] }

// PolicyTags returns the tags of a mailbox's policy.
func (f *File) PolicyTags(m *Mailbox) []*Tag {
	if p := f.policies[strings.ToLower(m.Policy)]; p != nil && m.Policy != "" {
		return f.resolve(p.Tags, nil)
	}
	return nil
}

// OptedInTags returns the further tags that a mailbox's user chose.
func (f *File) OptedInTags(m *Mailbox) []*Tag { return f.resolve(m.OptedIn, f.PolicyTags(m)) }

func (f *File) resolve(names []string, except []*Tag) (tags []*Tag) {
	seen := map[*Tag]bool{nil: true}
	for _, tag := range except {
		seen[tag] = true
	}
	for _, name := range names {
		if tag := f.tag(name); !seen[tag] {
			seen[tag], tags = true, append(tags, tag)
		}
	}
	return tags
}
