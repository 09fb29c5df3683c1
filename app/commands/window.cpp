#include <GLFW/glfw3.h>
#include <imgui.h>

#include "desktop/desktop_layout.hpp"
#include "desktop/step_clock.hpp"
#include "desktop/viewer.hpp"
#include "files/image_file.hpp"
#include "input/mouse_hands.hpp"
#include "panels/task_panel.hpp"
#include "session/console.hpp"
#include "session/run_setup.hpp"

namespace prehend {
namespace {

void step_by_mouse(Session& session, MouseHands& hands, const MouseCommand& command) {
  for (const Side side : {Side::right, Side::left}) {
    if (session.gloves().pair().glove(side) != nullptr) {
      hands.put_glove_on(side);
    }
  }
  InputFrame frame = hands.step(session.simulation(), command);
  session.gloves().dress(frame);
  session.step(frame);
}

class Desktop {
 public:
  Desktop(Session& session, const RunOptions& options)
      : session_{session},
        viewer_{options},
        camera_{first_camera(session.simulation(), options)},
        hands_{session.simulation()},
        keeps_picture_{options.screenshot.has_value()} {
    viewer_.preload(session.simulation(), session.settings().preferences.hand_look);
  }

  void run_frame() {
    keep_up_with_scene();
    const WindowEvents events = viewer_.begin_frame();
    const int steps = clock_.tick();
    session_.begin_frame(clock_.frame_seconds());
    show_desktop_layout(session_, panels_, viewer_.device().properties().deviceName);
    show_task_menu(session_, std::exchange(asks_for_task_, false));
    obey(events, clock_.frame_seconds());
    MouseCommand command = mouse_command(events);
    std::optional<ObjectId> pointed = hands_.pointed_object();
    pointed = pointed && session_.simulation().has_object(*pointed) ? pointed : std::nullopt;
    if (command.grip && pointed && !session_.autopilot().is_busy()) {
      session_.choose_object(pointed);
    }
    // A door or a knob is not lifted, and the mouse cannot show how else it is to move.
    const bool is_jointed = pointed && session_.simulation().object(*pointed).joint;
    if (command.grip && (wheel_zooms(events) || is_jointed)) {
      command.grip.reset();
      asks_for_task_ = pointed.has_value();
    }
    session_.listen_from(camera_.eye(1.0).pose);
    for (int step = 0; step < steps; ++step) {
      step_by_mouse(session_, hands_, command);
    }

    ViewOptions options = session_.view_options();
    options.highlighted_object = hands_.pointed_object();
    options.waits = keeps_picture_;
    viewer_.draw(session_.simulation().scene(), session_.state(clock_.fraction()), camera_, options,
                 session_.settings().preferences);
    session_.end_frame(clock_.frame_seconds());
  }

  [[nodiscard]] const Viewer& viewer() const { return viewer_; }
  [[nodiscard]] bool is_closed() const { return is_closed_ || viewer_.window().should_close(); }

 private:
  [[nodiscard]] bool has_avatar() const { return session_.simulation().scene().avatar != nullptr; }

  void keep_up_with_scene() {
    if (std::exchange(resets_, session_.resets()) != session_.resets()) {
      hands_ = MouseHands{session_.simulation()};
    }
    if (const std::pair shown{session_.scenes().current(), has_avatar()};
        std::exchange(shown_, shown) != shown) {
      camera_ = first_camera(session_.simulation(), {});
    }
  }

  void press(int key) {
    if (key == GLFW_KEY_TAB) {
      hands_.swap_hands();
    } else if (key == GLFW_KEY_SPACE) {
      hands_.straighten();
    } else if (key == GLFW_KEY_BACKSPACE) {
      session_.obey(Command::reset);
    } else if (key == GLFW_KEY_Z) {
      session_.obey(Command::undo);
    } else if (key == GLFW_KEY_H) {
      session_.obey(Command::hint);
    } else if (key == GLFW_KEY_M) {
      session_.obey(Command::contact_map);
    }
    is_closed_ = is_closed_ || key == GLFW_KEY_ESCAPE;
  }

  void obey(const WindowEvents& events, double seconds) {
    for (const int key : events.pressed_keys) {
      press(key);
    }
    for (const std::filesystem::path& file : events.dropped_files) {
      session_.add_model(file);
    }
    keep_up_with_scene();
    still_for_ =
        events.pointer && events.pointer_motion != glm::dvec2{0.0} ? 0.0 : still_for_ + seconds;
    if (events.pointer && still_for_ > 0.4) {
      resting_place_ = *events.pointer;
    }
    // The camera takes the pointed place along, so a pointer at rest would walk on for ever.
    if (const std::optional<HandState> hand = session_.simulation().hand(hands_.side());
        hand && has_avatar() && (still_for_ < 1.0 || session_.autopilot().is_busy())) {
      camera_.keep_in_view(hand->joints[palm_joint].position, movable_bounds(session_.simulation()),
                           seconds);
    }
    steer_camera(camera_, events, seconds);
    hands_.raise((wheel_zooms(events) ? 0.0 : 0.02 * events.wheel) +
                 0.3 * seconds * events.axis(GLFW_KEY_W, GLFW_KEY_S));
    hands_.turn(2.0 * seconds *
                Vec3{events.axis(GLFW_KEY_R, GLFW_KEY_F), events.axis(GLFW_KEY_A, GLFW_KEY_D),
                     events.axis(GLFW_KEY_Q, GLFW_KEY_E)});
  }

  MouseCommand mouse_command(const WindowEvents& events) {
    MouseCommand command{.heading = camera_.yaw, .reaches = session_.settings().preferences.reach};
    if (events.pointer && !events.held_buttons.contains(GLFW_MOUSE_BUTTON_MIDDLE)) {
      command.ray = camera_.eye(viewer_.aspect()).ray(*events.pointer);
    } else if (ImGui::GetIO().WantCaptureMouse) {
      // Or the hand would be left behind the panel that the pointer has gone to.
      command.ray = camera_.eye(viewer_.aspect()).ray(resting_place_);
      command.reaches = false;
    }
    if (events.held_buttons.contains(GLFW_MOUSE_BUTTON_LEFT)) {
      command.grip = Grip::grasp;
    } else if (events.held_buttons.contains(GLFW_MOUSE_BUTTON_RIGHT)) {
      command.grip = Grip::pinch;
    }
    return command;
  }

  Session& session_;
  Viewer viewer_;
  OrbitCamera camera_;
  MouseHands hands_;
  bool keeps_picture_;
  Panels panels_;
  StepClock clock_;
  std::size_t resets_ = 0;
  /// The scene, and whether it has an avatar.
  std::pair<std::size_t, bool> shown_{session_.scenes().current(), has_avatar()};
  /// Seconds since the pointer last moved over the scene, and where it last lingered there.
  double still_for_ = 0.0;
  glm::dvec2 resting_place_{0.5, 0.6};
  bool is_closed_ = false;
  bool asks_for_task_ = false;
};

/// With no display, each frame is one step in which nobody touches the mouse.
std::string run_unattended(Session& session, const WindowOptions& options) {
  report("warning", "there is no display, so the screenshot is drawn without a window");
  MouseHands hands{session.simulation()};
  for (std::size_t frame = 0; frame < options.frames.value_or(1); ++frame) {
    stop_if_interrupted();
    if (!options.gloves.empty()) {
      std::this_thread::sleep_for(std::chrono::duration<double>{Simulation::step_time});
    }
    session.begin_frame(Simulation::step_time);
    step_by_mouse(session, hands, {});
  }
  return offscreen_png(session.run(), options.run);
}

/// Returns the last frame as a PNG, if one was asked for.
std::string run_attended(Session& session, const WindowOptions& options) {
  Desktop desktop{session, options.run};
  std::size_t frames = 0;
  do {
    desktop.run_frame();
  } while (++frames != options.frames && !desktop.is_closed() && !was_interrupted());
  session.save();
  return options.run.screenshot ? encode_png(desktop.viewer().screenshot()) : "";
}

}  // namespace

void run_window(const WindowOptions& options) {
  std::optional<OutputFile> screenshot = open_screenshot(options);
  Session session{options};
  const std::string png = screenshot && !Window::can_open() ? run_unattended(session, options)
                                                            : run_attended(session, options);
  if (screenshot) {
    screenshot->write(png);
    screenshot->commit();
  }
  session.finish();
}

}  // namespace prehend
