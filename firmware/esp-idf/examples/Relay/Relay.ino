// A relay, which passes on other boards' messages. Plugged into a computer, it is also a gateway.
// After the upload, give the board its identity with "levee flash".
#include <Levee.h>

void setup() {
  Levee.begin();
}

void loop() {
  delay(1000);
}
