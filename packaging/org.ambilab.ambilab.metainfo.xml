<?xml version="1.0" encoding="UTF-8"?>
<component type="desktop-application">
  <id>org.ambilab.ambilab</id>
  <name>ambilab</name>
  <summary>Measure with Ambisonic microphones</summary>
  <metadata_license>CC0-1.0</metadata_license>
  <project_license>GPL-3.0-or-later</project_license>
  <description>
    <p>
      ambilab guides a technician through the sweeps that calibrate an Ambisonic microphone, and gives a filter
      set and a report. With the same microphone it measures absorption in situ, rooms and loudspeakers. It also
      converts recordings, and plays them over headphones or loudspeakers.
    </p>
  </description>
  <launchable type="desktop-id">ambilab.desktop</launchable>
  <provides>
    <binary>ambilab</binary>
    <binary>ambilab-cli</binary>
  </provides>
  <content_rating type="oars-1.1"/>
</component>
