#include "support/virtual_display.hpp"

#include <X11/Xlib.h>
#include <X11/Xutil.h>

namespace prehend {

VirtualDisplay::VirtualDisplay()
    : server_{{"Xvfb", "-displayfd", "1", "-nolisten", "tcp", "-noreset", "-screen", "0",
               "1280x800x24"}} {
  wait_until([&] { return server_.out_so_far().ends_with('\n'); }, "Xvfb starts");
  name_ = ":" + std::to_string(std::stoi(server_.out_so_far()));
}

std::string VirtualDisplay::xdotool(Words arguments) const {
  arguments.insert(arguments.begin(), "xdotool");
  return Process{arguments, {variable()}}.wait().out;
}

std::string VirtualDisplay::window() const {
  std::string found;
  wait_until(
      [&] {
        return !(found = xdotool({"search", "--onlyvisible", "--name", "Prehend"})).empty();
      },
      "the window opens");
  return found.substr(0, found.find('\n'));
}

Image VirtualDisplay::picture() const {
  const Window target = std::stoul(window());
  const std::unique_ptr<Display, int (*)(Display*)> display{XOpenDisplay(name_.c_str()),
                                                            XCloseDisplay};
  XWindowAttributes size{};
  XGetWindowAttributes(display.get(), target, &size);
  XImage* shown =
      XGetImage(display.get(), target, 0, 0, size.width, size.height, AllPlanes, ZPixmap);
  Image image{size.width, size.height};
  for (int i = 0; i < size.width * size.height; ++i) {
    const unsigned long pixel = XGetPixel(shown, i % size.width, i / size.width) << 8U | 255U;
    for (const unsigned shift : {24U, 16U, 8U, 0U}) {
      image.pixels.push_back(static_cast<std::uint8_t>(pixel >> shift));
    }
  }
  XDestroyImage(shown);
  return image;
}

void VirtualDisplay::drop(const std::filesystem::path& file) const {
  const Window target = std::stoul(window());
  const std::unique_ptr<Display, int (*)(Display*)> owner{XOpenDisplay(name_.c_str()),
                                                          XCloseDisplay};
  Display* display = owner.get();
  const auto atom = [&](const char* name) { return XInternAtom(display, name, False); };
  const Window source =
      XCreateSimpleWindow(display, DefaultRootWindow(display), 0, 0, 1, 1, 0, 0, 0);
  XSetSelectionOwner(display, atom("XdndSelection"), source, CurrentTime);
  const auto send = [&](const char* kind, long second, Atom third) {
    XEvent event{};
    event.xclient = {ClientMessage, 0, True, display, target, atom(kind), 32, {}};
    event.xclient.data.l[0] = static_cast<long>(source);
    event.xclient.data.l[1] = second;
    event.xclient.data.l[2] = static_cast<long>(third);
    XSendEvent(display, target, False, NoEventMask, &event);
  };
  constexpr long protocol_version = 5L << 24;
  send("XdndEnter", protocol_version, atom("text/uri-list"));
  send("XdndDrop", 0, CurrentTime);

  XEvent event{};
  wait_until([&] { return XCheckTypedEvent(display, SelectionRequest, &event) == True; },
             "the window asks for the dropped file");
  const XSelectionRequestEvent request = event.xselectionrequest;
  const std::string uri = "file://" + file.string() + "\r\n";
  const std::vector<unsigned char> bytes{uri.begin(), uri.end()};
  XChangeProperty(display, request.requestor, request.property, request.target, 8, PropModeReplace,
                  bytes.data(), static_cast<int>(bytes.size()));
  event.xselection = {SelectionNotify,
                      0,
                      True,
                      display,
                      request.requestor,
                      request.selection,
                      request.target,
                      request.property,
                      request.time};
  XSendEvent(display, request.requestor, False, NoEventMask, &event);
  wait_until([&] { return XCheckTypedEvent(display, ClientMessage, &event) == True; },
             "the window takes the dropped file");
}

}  // namespace prehend
