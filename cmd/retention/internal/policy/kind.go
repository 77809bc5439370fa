package policy

import (
	"slices"
	"strings"
	"unicode"

	"github.com/wsdlc/wsdlc/generated/oxwsurpt"
)

// Kind is what a tag applies to.
type Kind string

// The kinds of tag.
const (
	Default  Kind = "default"  // a default policy tag: items that have no other
	Folder   Kind = "folder"   // a retention policy tag: one default folder
	Personal Kind = "personal" // what the user picks
)

// KindOf returns the kind that a tag's type stands for.
func KindOf(t oxwsurpt.ElcFolderType) Kind {
	switch t {
	case oxwsurpt.ElcFolderTypeAll:
		return Default
	case oxwsurpt.ElcFolderTypePersonal:
		return Personal
	}
	return Folder
}

// Archives reports whether the tag archives. Every other action counts as a deletion, which is settled separately.
func (t *Tag) Archives() bool { return t.Action == oxwsurpt.RetentionActionTypeMoveToArchive }

// IsVisible reports whether users see the tag. Unless the file says otherwise, they see the personal ones.
func (t *Tag) IsVisible() bool {
	if t.Visible != nil {
		return bool(*t.Visible)
	}
	return KindOf(t.Type) == Personal
}

// tagTypes returns the types that a tag can be given. The protocol has two more, for Exchange's own use.
func tagTypes() []oxwsurpt.ElcFolderType {
	return slices.DeleteFunc(slices.Clone(oxwsurpt.ElcFolderTypeValues()), func(t oxwsurpt.ElcFolderType) bool {
		return KindOf(t) == Folder && !isDefaultFolder(t)
	})
}

func isDefaultFolder(t oxwsurpt.ElcFolderType) bool {
	return t.Validate() == nil && KindOf(t) == Folder && t != oxwsurpt.ElcFolderTypeManagedCustomFolder && t != oxwsurpt.ElcFolderTypeNonIpmRoot
}

// defaultFolder reads a name as the protocol or Outlook spells it, such as "Sent Items". It gives "" for a user's own folder.
func defaultFolder(name string) oxwsurpt.ElcFolderType {
	name = strings.Map(func(c rune) rune {
		if unicode.IsSpace(c) || c == '-' {
			return -1
		}
		return c
	}, name)
	if strings.EqualFold(name, "RSSFeeds") {
		return oxwsurpt.ElcFolderTypeRssSubscriptions
	}
	for _, t := range oxwsurpt.ElcFolderTypeValues() {
		if strings.EqualFold(name, string(t)) && isDefaultFolder(t) {
			return t
		}
	}
	return ""
}
