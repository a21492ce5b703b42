// A trader on QuickFIX/C++. It sends each line of its input, such as 35=BB|909=funds, and prints what comes back.
//
//   g++ -std=c++14 -Wno-deprecated -DHAVE_SSL=1 -o console console.cpp -lquickfix -lssl -lcrypto -pthread
//   LUMA_PASSWORD=... ./console quickfix.cfg

#include <algorithm>
#include <cstdlib>
#include <iostream>
#include <string>

#include <quickfix/Application.h>
#include <quickfix/FileLog.h>
#include <quickfix/FileStore.h>
#include <quickfix/Session.h>
#include <quickfix/ThreadedSSLSocketInitiator.h>

class Console : public FIX::NullApplication {
 public:
  explicit Console(std::string password) : password_(std::move(password)) {}

 private:
  void toAdmin(FIX::Message& message, const FIX::SessionID&) override {
    if (type(message) == "A") message.setField(FIX::Password(password_));
    if (type(message) == "3") print(message);
  }

  void fromAdmin(const FIX::Message& message, const FIX::SessionID&) noexcept override {
    if (type(message) == "A" || type(message) == "3" || type(message) == "5") print(message);
  }

  void fromApp(const FIX::Message& message, const FIX::SessionID&) noexcept override { print(message); }

  static std::string type(const FIX::Message& message) { return message.getHeader().getField(FIX::FIELD::MsgType); }

  static void print(const FIX::Message& message) {
    std::string text = message.toString();
    std::replace(text.begin(), text.end(), '\001', '|');
    std::cout << text << std::endl;
  }

  std::string password_;
};

// compose reads a line's fields, repeating groups included, and adds the TransactTime where it is required.
FIX::Message compose(const std::string& line, const FIX::DataDictionary& dictionary) {
  std::string text = "8=FIX.4.4|9=0|" + line + "|10=000|";
  std::replace(text.begin(), text.end(), '|', '\001');
  FIX::Message message(text, dictionary, false);
  if (dictionary.isRequiredField(message.getHeader().getField(FIX::FIELD::MsgType), FIX::FIELD::TransactTime)) {
    message.setField(FIX::TransactTime());
  }
  return message;
}

int main(int argc, char** argv) try {
  const char* password = std::getenv("LUMA_PASSWORD");
  if (argc != 2 || password == nullptr) {
    std::cerr << "usage: LUMA_PASSWORD=... console SETTINGS\n";
    return 2;
  }
  FIX::SessionSettings settings(argv[1]);
  FIX::SessionID session = *settings.getSessions().begin();
  FIX::DataDictionary dictionary(settings.get(session).getString("DataDictionary"));
  Console console(password);
  FIX::FileStoreFactory store(settings);
  FIX::FileLogFactory log(settings);
  FIX::ThreadedSSLSocketInitiator initiator(console, store, settings, log);

  initiator.start();
  for (std::string line; std::getline(std::cin, line);) {
    try {
      FIX::Message message = compose(line, dictionary);
      FIX::Session::sendToTarget(message, session);
    } catch (const FIX::Exception& e) {
      std::cerr << "not sent: " << e.what() << '\n';
    }
  }
  initiator.stop();
} catch (const std::exception& e) {
  std::cerr << e.what() << '\n';
  return 1;
}
