// Drivers and layers stay loaded, so that LeakSanitizer can still reach and name what they keep.
extern "C" int dlclose(void* /*library*/) {
  return 0;
}
