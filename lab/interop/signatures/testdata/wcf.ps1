# Calls the shop with Microsoft's WCF client, in each way that wsHttpBinding has to send credentials
# in a message over TLS. It prints each way's name, which is also the path that it calls, and the answers.
param($url, $keys)
$ErrorActionPreference = 'Stop'
Add-Type -AssemblyName System.ServiceModel.Primitives, System.ServiceModel.Http, System.ServiceModel.Security

$order = '<Order xmlns="urn:example:shop"><customer>c</customer><line><sku>ABC-1</sku><quantity>2</quantity></line></Order>'

function Send-Order($channel, $binding) {
    $reader = [Xml.XmlReader]::Create([IO.StringReader]::new($order))
    $request = [ServiceModel.Channels.Message]::CreateMessage($binding.MessageVersion, 'urn:example:shop:PlaceOrder', $reader)
    $reply = [xml]$channel.Request($request).GetReaderAtBodyContents().ReadOuterXml()
    if ($reply.Receipt) { $reply.Receipt.customer } else { $reply.InnerText }
}

function Test-Way($name, $credential, $type = 'WSHttpBinding', $password = 'secret', [switch]$conversation, [switch]$renew, [switch]$sha256) {
    $binding = New-Object "ServiceModel.$type" ([ServiceModel.SecurityMode]::TransportWithMessageCredential)
    $binding.UseDefaultWebProxy = $false
    $binding.Security.Transport.ClientCredentialType = 'None'
    $binding.Security.Message.ClientCredentialType = $credential
    $binding.Security.Message.EstablishSecurityContext = $conversation.IsPresent
    if ($sha256) { $binding.Security.Message.AlgorithmSuite = [ServiceModel.Security.SecurityAlgorithmSuite]::Basic256Sha256 }
    if ($renew) {
        $binding = [ServiceModel.Channels.CustomBinding]::new($binding)
        $security = $binding.Elements | Where-Object { $_ -is [ServiceModel.Channels.SecurityBindingElement] }
        $security.LocalClientSettings.SessionKeyRenewalInterval = [TimeSpan]::FromSeconds(2)
        $security.LocalClientSettings.SessionKeyRolloverInterval = [TimeSpan]::FromSeconds(1)
    }
    $factory = [ServiceModel.ChannelFactory[ServiceModel.Channels.IRequestChannel]]::new($binding, [ServiceModel.EndpointAddress]::new("$url/$name"))
    $factory.Credentials.UserName.UserName = 'me'
    $factory.Credentials.UserName.Password = $password
    $factory.Credentials.ClientCertificate.Certificate = [Security.Cryptography.X509Certificates.X509Certificate2]::new("$keys/client.p12", 'secret')
    $channel = $factory.CreateChannel()
    try {
        $channel.Open()
        $first = Send-Order $channel $binding
        if ($renew) { Start-Sleep -Milliseconds 2100 }
        $second = Send-Order $channel $binding
        $channel.Close()
        "${name}: $first, $second"
    } catch {
        "${name}: " + $_.Exception.GetBaseException().Message
    }
}

Test-Way password UserName
Test-Way certificate Certificate
Test-Way password/2005 UserName -conversation
Test-Way certificate/2005 Certificate -conversation
Test-Way password/1.3 UserName WS2007HttpBinding -conversation -sha256
Test-Way certificate/1.3 Certificate WS2007HttpBinding -conversation -sha256
Test-Way password/renew UserName -conversation -renew
# With a certificate, this WCF fails inside itself when it makes the two signatures of a renewal.
Test-Way password/1.3/renew UserName WS2007HttpBinding -conversation -renew
Test-Way password/wrong UserName -password wrong -conversation
