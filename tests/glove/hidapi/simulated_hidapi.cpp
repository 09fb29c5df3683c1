// Stands in for hidapi, by LD_PRELOAD. It has one device, a right 5DT Ultra 14, whose 64-byte
// reports come from the terminal that SIMULATED_HIDAPI names.

#include <fcntl.h>
#include <hidapi.h>
#include <poll.h>
#include <unistd.h>

#include <cstdlib>

struct hid_device_ {
  int file;
};

hid_device_info* hid_enumerate(unsigned short vendor_id, unsigned short /*product_id*/) {
  char* path = std::getenv("SIMULATED_HIDAPI");
  return vendor_id == 0x5D70 && path != nullptr && access(path, F_OK) == 0
             ? new hid_device_info{.path = path, .vendor_id = vendor_id, .product_id = 0}
             : nullptr;
}

void hid_free_enumeration(hid_device_info* devs) {
  delete devs;
}

hid_device* hid_open_path(const char* path) {
  const int file = open(path, O_RDONLY | O_NOCTTY);
  return file < 0 ? nullptr : new hid_device{file};
}

void hid_close(hid_device* dev) {
  close(dev->file);
  delete dev;
}

int hid_read_timeout(hid_device* dev, unsigned char* data, size_t length, int milliseconds) {
  if (pollfd wanted{dev->file, POLLIN, 0}; poll(&wanted, 1, milliseconds) == 0) {
    return 0;
  }
  const auto size = static_cast<int>(read(dev->file, data, length));
  return size > 0 ? size : -1;
}
