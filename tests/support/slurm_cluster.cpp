#include "tests/support/slurm_cluster.h"

#include <netinet/in.h>
#include <pwd.h>
#include <unistd.h>

#include <array>
#include <filesystem>
#include <fstream>

namespace fabc::test {
namespace {

constexpr std::string_view kFixedSettings = R"(ClusterName=test
AuthType=auth/none
CredType=cred/none
CommunicationParameters=NoCtldInAddrAny,NoInAddrAny
SlurmctldHost=localhost(127.0.0.1)
ProctrackType=proctrack/linuxproc
TaskPlugin=task/none
MpiDefault=none
MailProg=/bin/true
SelectType=select/cons_tres
SelectTypeParameters=CR_CPU
SlurmdParameters=config_overrides
SchedulerType=sched/builtin
SchedulerParameters=batch_sched_delay=0,sched_interval=1,sched_min_interval=0
PreemptType=preempt/partition_prio
ReturnToService=2
MessageTimeout=5
PartitionName=main Nodes=ALL Default=YES PriorityTier=1
PartitionName=urgent Nodes=ALL PriorityTier=2
)";

std::array<int, 2> freePorts() {
  std::array<int, 2> sockets{};
  std::array<int, 2> ports{};
  for (size_t i = 0; i < ports.size(); ++i) {
    sockaddr_in address{.sin_family = AF_INET, .sin_addr = {htonl(INADDR_LOOPBACK)}};
    auto* const generic = reinterpret_cast<sockaddr*>(&address);
    socklen_t size = sizeof address;
    sockets[i] = socket(AF_INET, SOCK_STREAM, 0);
    if (bind(sockets[i], generic, size) != 0 || getsockname(sockets[i], generic, &size) != 0)
      throw std::runtime_error("there is no free port on loopback");
    ports[i] = ntohs(address.sin_port);
  }
  for (const int open : sockets) close(open);
  return ports;
}

/// A daemon listens on the address of the host's name, which in a container is not loopback.
/// A minimal system may not even have `localhost` in its /etc/hosts.
std::vector<std::string> onLoopback(const std::string& folder, std::vector<std::string> command) {
  command.insert(command.begin(), {"LD_PRELOAD=libnss_wrapper.so", "NSS_WRAPPER_HOSTNAME=localhost",
                                   concat("NSS_WRAPPER_HOSTS=", folder, "/hosts")});
  return command;
}

void awaitListenerOnLoopback(int port, const Background& daemon) {
  const auto hex = [](uint64_t number, size_t digits) {
    return llvm::StringRef(hex64(number)).take_back(digits).upper();
  };
  const std::string listens = concat(':', hex(port, 4), " 00000000:0000 0A");
  std::string sockets;
  if (!eventually(
          [&] { return (sockets = readFile("/proc/net/tcp")).find(listens) != sockets.npos; }) ||
      sockets.find(hex(htonl(INADDR_LOOPBACK), 8) + listens) == std::string::npos)
    throw std::runtime_error("Slurm does not listen on loopback alone: " + daemon.errors());
}

}  // namespace

SlurmCluster::SlurmCluster(std::string folder, const std::string& settings)
    : folder_(std::move(folder)) {
  const auto [controllerPort, nodePort] = freePorts();
  controllerPort_ = controllerPort;
  const std::string user = getpwuid(getuid())->pw_name;
  for (const char* inner : {"/state", "/spool"})
    std::filesystem::create_directories(folder_ + inner);
  std::ofstream(folder_ + "/hosts") << "127.0.0.1 localhost\n";
  // No cgroup is used. Left to choose, slurmd would still want /sys, and for version 2 systemd.
  std::ofstream(folder_ + "/cgroup.conf") << "CgroupPlugin=cgroup/v1\n";
  std::ofstream(folder_ + "/slurm.conf")
      << "NodeName=localhost NodeAddr=127.0.0.1 RealMemory=100000 CPUs=" << kCores << '\n'
      << kFixedSettings << "SlurmUser=" << user << "\nSlurmdUser=" << user
      << "\nSlurmctldPort=" << controllerPort << "\nSlurmdPort=" << nodePort
      << "\nStateSaveLocation=" << folder_ << "/state\nSlurmdSpoolDir=" << folder_
      << "/spool\nSlurmctldPidFile=" << folder_ << "/controller.pid\nSlurmdPidFile=" << folder_
      << "/node.pid\n"
      << settings << '\n';
  if (!exists(folder_ + "/slurm.conf") || !exists("/usr/sbin/slurmd") ||
      !exists("/usr/sbin/slurmctld") ||
      attempt(onLoopback(folder_, {"hostname"})).out != "localhost\n")
    throw std::runtime_error("Slurm or nss_wrapper is missing; `./dev test` installs them");
  startController();
  node_.emplace(pointedHere(onLoopback(folder_, {"/usr/sbin/slurmd", "-D"})), folder_ + "/node");
  awaitListenerOnLoopback(nodePort, *node_);
  if (!eventually([&] { return call({"sinfo", "--noheader", "--format=%T"}) == "idle\n"; }))
    throw std::runtime_error("Slurm's node does not come up: " + node_->errors());
}

SlurmCluster::~SlurmCluster() {
  // A job's own daemon would go on calling the controller for an hour.
  EXPECT_NO_THROW({
    call({"scancel", "--me"});
    EXPECT_TRUE(eventually([&] { return queue("%i").empty(); }));
  });
  if (!::testing::Test::HasFailure()) return;
  std::cerr << controller_->errors() << node_->errors();
}

std::vector<std::string> SlurmCluster::pointedHere(const std::vector<std::string>& command) const {
  std::vector<std::string> words{"env", "-i", concat("PATH=", getenv("PATH")),
                                 "SLURM_CONF=" + folder_ + "/slurm.conf"};
  llvm::append_range(words, command);
  return words;
}

Result SlurmCluster::attempt(const std::vector<std::string>& command) const {
  return Background(pointedHere(command), folder_ + "/call").finish();
}

std::string SlurmCluster::call(const std::vector<std::string>& command) const {
  const Result result = attempt(command);
  EXPECT_EQ(result.status, 0) << join(command, " ") << ": " << result.err;
  return result.out;
}

std::string SlurmCluster::queue(const std::string& format, const std::string& states) const {
  return call({"squeue", "--noheader", "--array", "--format=" + format, "--states=" + states});
}

void SlurmCluster::occupy(const std::string& partition, int cores) const {
  call({"sbatch", "--job-name=other", "--partition=" + partition, concat("--ntasks=", cores),
        "--output=/dev/null", "--wrap=exec sleep 60"});
}

void SlurmCluster::setOpen(bool isOpen) const {
  call({"scontrol", "update", "PartitionName=main", isOpen ? "State=UP" : "State=DOWN"});
}

void SlurmCluster::startController() {
  controller_.emplace(pointedHere(onLoopback(folder_, {"/usr/sbin/slurmctld", "-D", "-c", "-i"})),
                      folder_ + "/controller");
  awaitListenerOnLoopback(controllerPort_, *controller_);
}

void SlurmCluster::restartWithoutItsJobs() {
  controller_.reset();
  startController();
}

}  // namespace fabc::test
