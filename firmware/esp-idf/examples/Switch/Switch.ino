// A remote switch. The lamp on node 1 follows the switch on node 0, whose light shows that the lamp has confirmed.
// Upload it to both boards, and give each its identity with "levee flash".
#include <Levee.h>

const int SWITCH = 0;
const int LAMP = 1;
// The switch joins this pin to ground when it is on.
const int SWITCH_PIN = 4;
const int LIGHT_PIN = 5;

bool isSending = false;
bool sentOn = false;
bool isConfirmed = false;

void obey(const LeveeMessage &message) {
  if (message.from == SWITCH && !message.claimed) digitalWrite(LIGHT_PIN, strcmp(message.text, "on") == 0);
}

void noteOutcome(LeveeOutcome outcome) {
  isSending = false;
  isConfirmed = outcome == LEVEE_DELIVERED;
}

// It sends the state and never "toggle", so it is safe to send again after an unknown outcome.
void sendState() {
  if (!isSending) isSending = Levee.send(LAMP, sentOn ? "on" : "off", noteOutcome) == LEVEE_SEND_ACCEPTED;
}

void watchSwitch() {
  bool isOn = digitalRead(SWITCH_PIN) == LOW;
  if (isOn != sentOn && !isSending) {
    sentOn = isOn;
    isConfirmed = false;
  }
  if (!isConfirmed) sendState();
  digitalWrite(LIGHT_PIN, isConfirmed && isOn == sentOn);
}

void setup() {
  pinMode(SWITCH_PIN, INPUT_PULLUP);
  pinMode(LIGHT_PIN, OUTPUT);
  Levee.begin();
  if (Levee.id() == LAMP) Levee.onMessage(obey);
  if (Levee.id() == SWITCH) {
    Levee.every(100, watchSwitch);
    // A lamp that has restarted is dark, so it is told again.
    Levee.every(30000, sendState);
  }
}

void loop() {
  // It waits as delay() does, and runs the handlers and timers meanwhile.
  Levee.poll(1000);
}
