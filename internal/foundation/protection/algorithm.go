package protection

// Algorithm is the URI of an algorithm of XML Encryption.
type Algorithm string

// The ciphers.
const (
	AES128GCM    Algorithm = "http://www.w3.org/2009/xmlenc11#aes128-gcm"
	AES192GCM    Algorithm = "http://www.w3.org/2009/xmlenc11#aes192-gcm"
	AES256GCM    Algorithm = "http://www.w3.org/2009/xmlenc11#aes256-gcm"
	AES128CBC    Algorithm = "http://www.w3.org/2001/04/xmlenc#aes128-cbc"
	AES192CBC    Algorithm = "http://www.w3.org/2001/04/xmlenc#aes192-cbc"
	AES256CBC    Algorithm = "http://www.w3.org/2001/04/xmlenc#aes256-cbc"
	TripleDESCBC Algorithm = "http://www.w3.org/2001/04/xmlenc#tripledes-cbc"
)

// The ways to transport a key.
const (
	RSAOAEP   Algorithm = "http://www.w3.org/2001/04/xmlenc#rsa-oaep-mgf1p"
	RSAOAEP11 Algorithm = "http://www.w3.org/2009/xmlenc11#rsa-oaep"
	RSA15     Algorithm = "http://www.w3.org/2001/04/xmlenc#rsa-1_5"
)

// KeySize returns the bytes of a cipher's key, or 0 if the algorithm is not a known cipher.
func (a Algorithm) KeySize() int {
	switch a {
	case AES128GCM, AES128CBC:
		return 16
	case AES192GCM, AES192CBC, TripleDESCBC:
		return 24
	case AES256GCM, AES256CBC:
		return 32
	}
	return 0
}

// IsTransport reports whether the algorithm is a known way to transport a key.
func (a Algorithm) IsTransport() bool { return a == RSAOAEP || a == RSAOAEP11 || a == RSA15 }

// IsWeak reports whether the algorithm lets someone who can alter messages learn from the answers what they hold.
func (a Algorithm) IsWeak() bool {
	return a == AES128CBC || a == AES192CBC || a == AES256CBC || a == TripleDESCBC || a == RSA15
}
