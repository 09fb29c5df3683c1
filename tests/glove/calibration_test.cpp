#include <gmock/gmock.h>

#include "glove/glove.hpp"
#include "glove/port_survey.hpp"
#include "hand/postures.hpp"
#include "prehend/error.hpp"
#include "support/random.hpp"
#include "support/simulated_glove.hpp"

namespace prehend {
namespace {

using testing::DoubleNear;
using testing::HasSubstr;
using testing::Pointwise;

/// Each sensor covers a different part of the range, and the ring finger's is wired backwards.
GloveReading uneven(const Curls& curls) {
  GloveReading reading{.range = {0.0, 4095.0}};
  const std::array<SensorRange, 5> ends{
      {{300, 900}, {1000, 3900}, {2000, 2400}, {3000, 500}, {0, 700}}};
  for (const Digit digit : all_digits) {
    reading.values[sensor_of(digit, Measure::curl)] =
        glm::mix(ends[digit].least, ends[digit].most, curls[digit]);
  }
  return reading;
}

Curls touching(Digit finger) {
  Curls curls{0.4 + 0.05 * static_cast<double>(finger), 0.1, 0.1, 0.1, 0.1};
  curls[finger] = 0.5;
  return curls;
}

CalibrationPoses uneven_poses() {
  CalibrationPoses poses{uneven(all_at(0)), uneven(all_at(1)), uneven(all_at(0))};
  for (const Digit finger : all_fingers) {
    poses[touch_of(finger)] = uneven(touching(finger));
  }
  return poses;
}

TEST(Calibration, UnevenSensorsCloseTheWholeHandAndTheThumbMeetsEachFinger) {
  for (const HandSize& size : {HandSize{}, HandSize{0.16, 0.075}}) {
    const Anatomy anatomy = make_anatomy(Side::left, size);
    const GloveMapping mapping{uneven_poses(), anatomy};
    const auto angles = [&](const Curls& curls) {
      return mapping.angles(mapping.scale().levels(uneven(curls)));
    };
    for (const double curl : {0.0, 1.0}) {
      EXPECT_THAT(angles(all_at(curl)), Pointwise(DoubleNear(1e-6), curl_posture(all_at(curl))));
    }
    for (const Digit finger : all_fingers) {
      const Skeleton skeleton = forward_kinematics(anatomy, {{}, angles(touching(finger))});
      EXPECT_LT(
          glm::distance(fingertip(anatomy, skeleton, thumb), fingertip(anatomy, skeleton, finger)),
          fingertip_radius(anatomy, finger))
          << finger;
    }
  }
}

TEST(Calibration, FindsTheRestPoseAndAxesOfAnyVmcModel) {
  Random random{5};
  std::array<std::pair<Quat, Vec3>, palm_arch> bones;
  std::generate(bones.begin(), bones.end(), [&] {
    return std::pair{random.rotation(), random.direction()};
  });
  const auto reading = [&](double curl) {
    GloveReading made;
    for (const Digit digit : all_digits) {
      for (const Sensor sensor :
           {sensor_of(digit, Measure::knuckle), sensor_of(digit, Measure::last)}) {
        made.rotations[sensor] =
            bones[sensor].first * glm::angleAxis(1.2 * curl, bones[sensor].second);
      }
    }
    return made;
  };
  const SensorScale scale{{reading(0), reading(1)}};
  EXPECT_THAT(curls_of(scale.levels(reading(0.4))), Pointwise(DoubleNear(1e-9), all_at(0.4)));
}

TEST(Calibration, IsReadBackWholeAndAFailedOneChangesNothing) {
  Scratch scratch;
  const GloveSpec spec =
      parse_glove_spec("opengloves:x,calibration=" + (scratch / "a/b.toml").string());
  Glove glove{spec, make_anatomy(Side::right, {}), true};
  CalibrationPoses poses = uneven_poses();
  poses[fist]->values[sensor_of(little_finger, Measure::curl)] = 3;
  poses[fist]->rotations[sensor_of(thumb, Measure::last)] = Quat{0.5, 0.5, -0.5, 0.5};
  EXPECT_THAT(glove.set_poses(poses), HasSubstr("left out: little_curl"));
  EXPECT_THROW(glove.set_poses({uneven(all_at(0)), uneven(all_at(0))}), Unavailable);
  const Pose mount{{0.01, -0.02, 0.03}, {0, 1, 0, 0}};
  glove.set_mount(by_tracker, mount);
  glove.save();

  const Calibration loaded = load_calibration(scratch / "a/b.toml");
  EXPECT_EQ(loaded.mounts[by_tracker], mount);
  for (std::size_t pose = 0; pose < poses.size(); ++pose) {
    EXPECT_EQ(loaded.poses[pose].value().values, poses[pose]->values);
    EXPECT_EQ(loaded.poses[pose].value().rotations, poses[pose]->rotations);
  }
  EXPECT_THAT(
      [&] { load_calibration(scratch.write("c", "range=[0,9]\n[open]\nindx_curl=1\n[fist]")); },
      testing::ThrowsMessage<InputError>(HasSubstr(":3: unknown key 'indx_curl'; did you mean")));
}

TEST(GloveSpec, VmcListensOnLoopbackUnlessToldAndMistakesAreNamed) {
  EXPECT_EQ(parse_glove_spec("vmc:39539").address, "127.0.0.1");
  EXPECT_EQ(parse_glove_spec("VMC:[::1]:39539").address, "::1");
  const GloveSpec spec =
      parse_glove_spec("5dt:/dev/by-path/usb-0:1:1.0,Hand=LEFT,baud=9600,range=5-99");
  EXPECT_EQ(std::tuple(spec.address, spec.side, spec.baud_rate, spec.range.value().least),
            std::tuple("/dev/by-path/usb-0:1:1.0", Side::left, 9600U, 5.0));
  for (const auto& wrong : {std::pair{"openglove:x", "did you mean 'opengloves'"},
                            {"vmc", "PROTOCOL:ADDRESS"},
                            {"vmc:70000", "from 1 to 65535"},
                            {"vmc:pc:1", "not an IP address"},
                            {"vmc:1,baud=9600", "means nothing"},
                            {"5dt:x,bud=1", "did you mean 'baud'"},
                            {"5dt:x,range=9-9", "from 10"},
                            {"5dt:x,hand", "hand=VALUE"}}) {
    EXPECT_THAT([&] { parse_glove_spec(wrong.first); },
                testing::ThrowsMessage<InputError>(HasSubstr(wrong.second)));
  }
}

TEST(PortSurvey, ListsLikelyPortsAndExplainsAPermissionError) {
  Scratch devices;
  for (const char* name : {"ttyUSB1", "null", "rfcomm0"}) {
    devices.write(name, "");
  }
  EXPECT_THAT(survey_ports(devices / ""),
              testing::ElementsAre(HasSubstr("rfcomm0: a Bluetooth"), HasSubstr("ttyUSB1: a USB")));
  const std::error_code denied = make_error_code(std::errc::permission_denied);
  EXPECT_THAT(explain_port_failure(devices / "ttyUSB1", denied), HasSubstr("usermod -aG"));
  EXPECT_THAT(explain_port_failure(devices / "hidraw2", denied), HasSubstr("udev"));
}

}  // namespace
}  // namespace prehend
