// What Arduino accepts in a sketch, and plain C++ does not.
#include <Levee.h>

#ifdef ABSENT /* so the first function {
                 is not compiled */
void show(Display &display) {}
#endif

const char *PAGE = R"({"a": "})";
const int THOUSAND = 1'000;

#if defined(LEVEE_MESH_H)
void setup() {
#else
void setup(Display &display) {
#endif
  Serial.begin(115200, SERIAL_8N1);
  Levee.begin();
  tryDeclarations();
  tryText();
}

void loop() { delay(1000); }

struct Reading {
  int value;
};

// Its type comes after the first function, so the sketch has to declare it.
int valueOf(const Reading &);
int half(int whole);

void tryDeclarations() {
  Levee.log(String("declared ") + valueOf({7}) + " " + half(4) + " " + half("six...") + " " + 2 * THOUSAND + " " + PAGE);
}

int valueOf(const Reading &reading) { return reading.value; }
int half(int whole) { return whole / 2; }
int half(const char *text) { return strlen(text) / 2; }

void tryText() {
  String text = "t=21,h=";
  text.concat(40);
  text.replace(",", ";;");
  text[0] = 'T';
  text[99] = 'x';
  char start[4], end[9];
  text.toCharArray(start, sizeof start);
  text.toCharArray(end, sizeof end, 8);
  text.remove(9);
  Levee.log("changed " + text + "|" + start + "|" + end);
  Levee.log(String("found ") + text.lastIndexOf('=') + " " + text.lastIndexOf("x") + " " + text.startsWith("21", 2) + " " +
            String("On").equalsIgnoreCase("oN") + " " + (text < "U") + " " + (text >= "U") + " " + String("1.5").toDouble());
  text = 5;
  randomSeed(1);
  Levee.log("numbers " + text + " " + (1 + String("st")) + " " + dtostrf(PI, 5, 2, end) + " " + itoa(255, start, HEX) + " " +
            bitRead(4, 2) + " " + highByte(0x1234) + " " + lowByte(0x1234));
}
