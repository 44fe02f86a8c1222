#pragma once

#include "support/places.hpp"

#include <QByteArray>
#include <gtest/gtest.h>
#include <string>
#include <vector>

namespace ambilab::test {

/// The text of each page of a PDF, with single blanks for all white space.
std::vector<std::string> pagesOf(const Path& pdf);
std::string textOf(const std::vector<std::string>& pages);

/// Copies of the released sessions, in a lab of their own.
class ReleasedSessions : public testing::Test {
protected:
    ReleasedSessions();
    ~ReleasedSessions() override;

    Path copyOf(const std::string& session, const std::string& name = "session");
    /// The lab's folder that commit 14c1b2b wrote, as "lab". The settings name it, as they were then.
    Path copyOfLab();
    static std::string firstSampleOf(const Path& session);

    Scratch scratch;

private:
    QByteArray usualLab;
};

} // namespace ambilab::test
