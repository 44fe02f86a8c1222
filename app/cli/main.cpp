#include "commands.hpp"
#include "measurement/core/memory.hpp"
#include "measurement/core/output_run.hpp"
#include "measurement/core/system.hpp"

int main(int argc, char** argv) {
    using namespace ambilab::cli;
    ambilab::lab::keepFreedMemory();
    ambilab::lab::useByteStreams();
    ambilab::lab::takeBackOutputsOnInterrupt();
    return runProgram(argc, argv, [](const Command& program) {
        addMeasureCommand(program);
        addCalibrationCommands(program);
        addAbsorptionCommands(program);
        addMaterialCommands(program);
        addSessionCommands(program);
        addRecipeCommands(program);
        addRegisterCommands(program);
        addAudioCommands(program);
        addDeviceCommands(program);
        addExportCommands(program);
        addRoomCommands(program);
        addListeningCommands(program);
        addReferenceCommand(program);
    });
}
