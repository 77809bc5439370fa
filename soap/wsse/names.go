package wsse

import (
	"github.com/wsdlc/wsdlc/soap/internal/dsig"
	"github.com/wsdlc/wsdlc/soap/xsd"
)

const (
	oasis          = "http://docs.oasis-open.org/wss/2004/01/oasis-200401-wss-"
	securitySpace  = oasis + "wssecurity-secext-1.0.xsd"
	utilitySpace   = dsig.UtilitySpace
	textType       = oasis + "username-token-profile-1.0#PasswordText"
	digestType     = oasis + "username-token-profile-1.0#PasswordDigest"
	base64Encoding = oasis + "soap-message-security-1.0#Base64Binary"

	certificateType  = oasis + "x509-token-profile-1.0#X509v3"
	pathType         = oasis + "x509-token-profile-1.0#X509PKIPathv1"
	subjectKeyIDType = oasis + "x509-token-profile-1.0#X509SubjectKeyIdentifier"
	thumbprintType   = "http://docs.oasis-open.org/wss/oasis-wss-soap-message-security-1.1#ThumbprintSHA1"
)

var securityName = xsd.QName{Space: securitySpace, Local: "Security"}
