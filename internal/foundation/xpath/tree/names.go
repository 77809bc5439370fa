package tree

import "slices"

// Name is the expanded name of a node. It includes the kind, so that one comparison tests both.
type Name struct {
	Kind         Kind
	Space, Local string
}

// NameID stands for a Name within one document. It is 0 for a node that has no name.
type NameID int32

// spelledName is a name with the prefix that a document gave it.
type spelledName struct {
	kind                 Kind
	space, prefix, local string
}

type spelling struct {
	name            NameID
	prefix, lexical string
}

// nameEntry is a name, and the ends of the list of its nodes, which are 0 if it has none.
type nameEntry struct {
	Name
	first, last Node
}

// nameTable interns names. It outlives a document, since the next one mostly has the same names.
type nameTable struct {
	entries     []nameEntry
	ids         map[Name]NameID
	spellings   []spelling
	spellingIDs map[spelledName]int32
	used        []NameID // those of the current document
}

// maxKeptNames bounds what one document leaves behind for the next.
const maxKeptNames = 4096

func newNameTable() *nameTable {
	return &nameTable{
		entries: make([]nameEntry, 1), ids: map[Name]NameID{},
		spellings: make([]spelling, 1), spellingIDs: map[spelledName]int32{},
	}
}

// forgetNodes empties the index, and keeps the names.
func (t *nameTable) forgetNodes() {
	for _, id := range t.used {
		t.entries[id].first, t.entries[id].last = 0, 0
	}
	t.used = t.used[:0]
}

// intern returns the index of a spelling.
func (t *nameTable) intern(kind Kind, space string, prefix, local []byte) int32 {
	if index, known := t.spellingIDs[spelledName{kind, space, string(prefix), string(local)}]; known {
		return index
	}
	name := Name{kind, space, string(local)}
	s := spelling{name: t.ids[name], prefix: string(prefix), lexical: name.Local}
	if s.name == 0 {
		s.name = NameID(len(t.entries))
		t.ids[name], t.entries = s.name, append(t.entries, nameEntry{Name: name})
	}
	if s.prefix != "" {
		s.lexical = s.prefix + ":" + name.Local
	}
	index := int32(len(t.spellings))
	t.spellingIDs[spelledName{kind, space, s.prefix, name.Local}], t.spellings = index, append(t.spellings, s)
	return index
}

// Name returns the name of n, which is zero if it has none.
func (d *Document) Name(n Node) Name { return d.NameOf(d.NameID(n)) }

// NameID returns the number of n's name.
func (d *Document) NameID(n Node) NameID { return d.names.spellings[d.nodes[n].spelling].name }

// Prefix returns the prefix with which n was written.
func (d *Document) Prefix(n Node) string { return d.names.spellings[d.nodes[n].spelling].prefix }

// LexicalName returns the name of n as it was written.
func (d *Document) LexicalName(n Node) string { return d.names.spellings[d.nodes[n].spelling].lexical }

// Lookup returns the number of a name, or 0 if it is known that no node has it.
func (d *Document) Lookup(name Name) NameID {
	if id := d.names.ids[name]; d.names.entries[id].first != 0 {
		return id
	}
	return 0
}

// Names returns the numbers of all names that nodes have. The caller must not change the slice.
func (d *Document) Names() []NameID { return d.names.used }

// NameOf returns the name that has the given number.
func (d *Document) NameOf(id NameID) Name { return d.names.entries[id].Name }

// FirstNamed returns the first node that has a name, or None. Only a whole document has this index.
func (d *Document) FirstNamed(id NameID) Node { return orNone(d.names.entries[id].first) }

// NextNamed returns the next node that has the same name as n, or None.
func (d *Document) NextNamed(n Node) Node { return orNone(d.branches[n].namesake) }

func orNone(n Node) Node {
	if n == 0 {
		return None
	}
	return n
}

// Link leads to a named child. Links sort by name, and then in document order.
type Link int64

func link(id NameID, n Node) Link { return Link(id)<<32 | Link(n) }

// Node returns the child.
func (l Link) Node() Node { return Node(l) }

// ChildrenNamed returns the children of parent that have a name, in document order.
func (d *Document) ChildrenNamed(parent Node, id NameID) []Link {
	b := &d.branches[parent]
	links := d.links[b.firstLink:b.endLink]
	links = links[countBelow(links, link(id, 0)):]
	return links[:countBelow(links, link(id+1, 0))]
}

func countBelow(links []Link, limit Link) (count int) {
	if len(links) > 16 {
		count, _ = slices.BinarySearch(links, limit)
		return count
	}
	for count < len(links) && links[count] < limit {
		count++
	}
	return count
}
