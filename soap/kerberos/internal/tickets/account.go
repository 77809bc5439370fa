package tickets

import (
	"cmp"
	"errors"
	"fmt"
	"os"
	"slices"
	"strings"

	"github.com/jcmturner/gokrb5/v8/config"
	"github.com/jcmturner/gokrb5/v8/iana/nametype"
	"github.com/jcmturner/gokrb5/v8/keytab"
	"github.com/jcmturner/gokrb5/v8/types"
)

// Login is kerberos.Login, which describes the fields.
type Login struct {
	User, Password, Keytab, Cache, Config string
}

// account is a user, with one of a password, a keytab and a ticket cache.
type account struct {
	config *config.Config
	user   Principal

	password string
	keytab   *keytab.Keytab
	cache    string
}

func openAccount(login Login) (*account, error) {
	if (login.Password != "" && login.Keytab != "") || (login.Cache != "" && login.Password+login.Keytab != "") {
		return nil, errors.New("give only one of a password, a keytab and a ticket cache")
	}
	if strings.Contains(login.User, `\`) {
		return nil, fmt.Errorf("the user %s must have the form name@REALM, such as me@CORP.EXAMPLE.COM", login.User)
	}
	profile, err := readProfile(login.Config)
	if err != nil {
		return nil, err
	}
	a := &account{user: parsePrincipal(login.User, nametype.KRB_NT_PRINCIPAL), password: login.Password}
	if a.config, err = profile.config(); err != nil {
		return nil, err
	}
	switch {
	case login.Keytab != "":
		err = a.useKeytab(login.Keytab)
	case login.Password != "":
		err = a.settleRealm()
	default:
		err = a.useCache(cmp.Or(login.Cache, os.Getenv("KRB5CCNAME"), profile.defaultCache()))
	}
	return a, err
}

// settleRealm completes a name as people type it. A realm is in upper case, unless the configuration lists another.
func (a *account) settleRealm() error {
	realm := cmp.Or(a.user.Realm, a.config.LibDefaults.DefaultRealm)
	switch name := a.user.Name.PrincipalNameString(); {
	case name == "":
		return errors.New("a password needs a user")
	case realm == "":
		return fmt.Errorf("the configuration has no default_realm, so write the user as %s@REALM", name)
	case !slices.ContainsFunc(a.config.Realms, func(r config.Realm) bool { return r.Realm == realm }):
		realm = strings.ToUpper(realm)
	}
	a.user.Realm = realm
	return nil
}

// accepts reports whether a principal is the user, as far as the login has named one.
func (a *account) accepts(p Principal) bool {
	name := a.user.Name.PrincipalNameString()
	return (name == "" || strings.EqualFold(name, p.Name.PrincipalNameString())) && (a.user.Realm == "" || strings.EqualFold(a.user.Realm, p.Realm))
}

func (a *account) useKeytab(path string) (err error) {
	data, err := readFile(strings.TrimPrefix(path, "FILE:"))
	if err != nil {
		return fmt.Errorf("reading the keytab: %w", err)
	}
	malformed := path + " is not a keytab" // the errors of gokrb5 quote the keys
	defer asError(&err, malformed)
	if a.keytab = keytab.New(); a.keytab.Unmarshal(data) != nil {
		return errors.New(malformed)
	}
	var keyTypes []int32
	for _, entry := range a.keytab.Entries {
		owner := Principal{types.PrincipalName{NameType: nametype.KRB_NT_PRINCIPAL, NameString: entry.Principal.Components}, entry.Principal.Realm}
		if a.accepts(owner) {
			a.user, keyTypes = owner, append(keyTypes, entry.Key.KeyType)
		}
	}
	// The KDC picks from the types that we offer, so offer none that the keytab lacks.
	offered := &a.config.LibDefaults.DefaultTktEnctypeIDs
	*offered = slices.DeleteFunc(*offered, func(id int32) bool { return !slices.Contains(keyTypes, id) })
	if len(*offered) == 0 {
		return fmt.Errorf("the keytab %s has no usable key for %s", path, cmp.Or(strings.TrimSuffix(a.user.String(), "@"), "anybody"))
	}
	return nil
}

func (a *account) useCache(name string) error {
	a.cache = name
	cache, err := a.readCache()
	if err != nil {
		return err
	}
	a.user = cache.owner
	return nil
}
