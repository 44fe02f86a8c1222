#pragma once

#include "measurement/core/paths.hpp"
#include "measurement/session/details.hpp"

namespace ambilab::lab {

struct Session;

/// What a lab enters once. A new session takes a copy, so a later change leaves earlier sessions as they are.
///
/// The operator and the folder are this computer's. All else lies in the lab's folder, so that every computer
/// that uses it is the same lab. The computer's settings keep a copy for when that folder is out of reach.
struct LabProfile {
    LabIdentity lab;
    std::string operatorName;
    Instrument reference;
    Instrument calibrator;
    Path folder;              ///< Where the lab keeps its sessions; empty until it is chosen.
    std::string numberPrefix; ///< Stands before the number of each document.
};

/// In the lab's folder.
inline constexpr auto labDetailsName = "lab-details.json";

/// This computer's settings: the file that AMBILAB_LAB names, or else lab.json among the user's.
Path labProfileFile();

/// An empty one if there are no files. Throws InputError for a damaged one.
LabProfile readLabProfile();
/// The same, but with the details of the lab in whose folder this session lies, if it lies in one.
LabProfile labProfileFor(const Path& sessionFolder);
void writeLabProfile(const LabProfile& profile);
std::string printLabProfile(const LabProfile& profile);

/// The profile with another folder, and with the details that this holds, if it holds any.
LabProfile inLabFolder(LabProfile profile, const Path& folder);

/// Puts the details into the lab's folder if only this computer has them so far.
void shareLabDetails();

/// Makes a session's lab and equipment those of the profile.
void keepLabOf(const Details& details);

/// The folder that was chosen, or else "ambilab" among the user's documents.
Path labFolder(const LabProfile& profile);
/// The same, but settings that AMBILAB_LAB names have no folder until one is chosen.
std::optional<Path> sharedLabFolder(const LabProfile& profile);

/// The session with the lab and its equipment, and with the lab's operator if it has none.
Session withLab(Session session, const LabProfile& profile);

/// Copies a logo into a subfolder of `folder`, and returns its name within that. One that is named so
/// already, or cannot be found, keeps its name.
std::string keepLogo(const std::string& logo, const Path& folder, const Path& subfolder);

} // namespace ambilab::lab
