// Does what a message tells it, and logs what it sees. While pin 4 is low, its loop has only delay().
#include <Levee.h>

TaskHandle_t loopTask;
LeveeTimer ticking;
int ticks, accepted, delivered;
bool isChattering;

void setup() {
  loopTask = xTaskGetCurrentTaskHandle();
  pinMode(4, INPUT_PULLUP);
  Levee.onMessage(hear);
  Levee.onEvent([](const LeveeEvent &event) { say(String("event ") + event.type + " " + event.node); });
  const LeveeStatus early = Levee.send(0, "early");
  Serial.begin(115200);
  const bool isRunning = Levee.begin();
  say(String("began ") + isRunning + " " + Levee.id() + " " + early + " " + Levee.send(0, {nullptr, 0}));
}

void loop() {
  if (isChattering) {
    Serial.print("chatter, ");
    printf("and more %s\n", "by printf");
    Serial.print(millis());
  }
  if (digitalRead(4) == HIGH) Levee.poll(isChattering ? 0 : 20);
  else delay(20);
}

void say(const String &text) {
  Levee.log(xTaskGetCurrentTaskHandle() == loopTask ? text : String("on another task"));
}

void tryStatuses() {
  static uint8_t bytes[1025];
  String answers = "statuses";
  for (int to : {-2, -1, Levee.id(), 32, 65536}) answers += String(" ") + Levee.send(to, "x");
  answers += String(" ") + Levee.send(0, {bytes, sizeof bytes}) + " " + Levee.broadcast({bytes, 201});
  for (int i = 0; i < 5; i++) answers += String(" ") + Levee.broadcast(F("all"));
  say(answers);
}

void tryTimers() {
  Levee.after(1, [] { say("cancelled"); }).cancel();
  Levee.after(0xffffffff, [] { say("never"); });
  ticking = Levee.every(5, [] {
    // It only waits here.
    Levee.poll(1);
    if (++ticks < 3) return;
    ticking.cancel();
    Levee.after(40, [] {
      int started = 0;
      while (Levee.after(3600000, [] {}).id != 0) started++;
      say(String("ticks ") + ticks + " timers " + started);
    });
  });
}

// Sends until no more outcomes can be owed. None is taken meanwhile, since this is a handler.
void tryOutcomes() {
  for (unsigned long lastMs = millis(); accepted < 64 || millis() - lastMs < 200; delay(1)) {
    auto count = [](LeveeOutcome outcome) {
      if (outcome == LEVEE_DELIVERED && ++delivered == accepted) say(String("outcomes ") + delivered);
    };
    if (Levee.send(0, String("n") + accepted, count, LEVEE_RELIABLE | LEVEE_COPIES) != LEVEE_SEND_ACCEPTED) continue;
    accepted++;
    lastMs = millis();
  }
}

void hear(const LeveeMessage &message) {
  const String text = message.text;
  say(String("from ") + message.from + " " + message.claimed + message.broadcast + " " + message.length + " " +
      text.substring(0, 8));
  if (text.startsWith("echo")) Levee.send(message.from, {message.bytes, message.length}, LEVEE_RELIABLE);
  if (text == "refuse") message.refuse();
  if (text == "statuses") tryStatuses();
  if (text == "timers") tryTimers();
  if (text == "outcomes") tryOutcomes();
  if (text == "chatter") isChattering = true;
  if (text == "lost") say(String("lost ") + Levee.lost(LEVEE_LOST_MESSAGES) + " " + Levee.lost(LEVEE_LOST_LINES));
  if (text == "absent") Levee.send(9, "x", [](LeveeOutcome outcome) { say(String("outcome ") + outcome); });
  if (text == "pins") {
    Levee.output(5).write(true);
    Levee.output(99).write(true);
    say(String("pins ") + Levee.input(6).read() + Levee.input(8).read() + Levee.input(-1).read());
  }
}
