// A sensor, which sends a reading to node 0 every five seconds. The mesh goes on during delay().
// After the upload, give the board its identity with "levee flash".
#include <Levee.h>

const int COLLECTOR = 0;
const int SENSOR_PIN = 4;

void setup() {
  Levee.begin();
  pinMode(SENSOR_PIN, INPUT_PULLUP);
}

void loop() {
  Levee.send(COLLECTOR, digitalRead(SENSOR_PIN) == HIGH ? "open" : "shut", LEVEE_RELIABLE);
  delay(5000);
}
