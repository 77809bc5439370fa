// Decodes a response from memory for a quarter of a second, and prints the nanoseconds for one.
#include <chrono>
#include <fstream>
#include <iostream>
#include <sstream>

#include "ExchangeServiceBinding.nsmap"
#include "soapExchangeServiceBindingProxy.h"

int main(int, char **argv) {
  std::stringstream file;
  file << std::ifstream(argv[1]).rdbuf();
  const size_t tags = std::stoul(argv[2]);
  ExchangeServiceBindingProxy proxy(SOAP_C_UTFSTRING | SOAP_XML_TREE);
  proxy.soap->is = &file;

  using clock = std::chrono::steady_clock;
  const auto start = clock::now();
  long count = 0;
  for (; clock::now() - start < std::chrono::milliseconds(250); count++) {
    file.clear();
    file.seekg(0);
    __ewsmsg__GetUserRetentionPolicyTagsResponse response;
    if (proxy.recv_GetUserRetentionPolicyTags(response) != SOAP_OK) {
      proxy.soap_stream_fault(std::cerr);
      return 1;
    }
    if (response.ewsmsg__GetUserRetentionPolicyTagsResponse->RetentionPolicyTags->RetentionPolicyTag.size() != tags) {
      std::cerr << "gSOAP lost tags\n";
      return 1;
    }
    proxy.destroy();
  }
  std::cout << std::chrono::nanoseconds(clock::now() - start).count() / count << "\n";
}
