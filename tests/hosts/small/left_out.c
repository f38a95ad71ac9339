/* A library with no optional features opens, binds and moves a sketch, and names the feature that any other call needs. */
#include <string.h>

#include "expect.h"

static int needs(skr_status status, const char *feature) {
    return status == SKR_ERROR_UNSUPPORTED && strstr(skr_last_error(), feature) != NULL;
}

int main(int argument_count, char **arguments) {
    static const uint8_t text[] = "<svg/>";
    skr_session *session;
    skr_settings settings;
    skr_motion_frame frame;
    skr_quat pose[256];
    size_t count = 0;
    if (argument_count != 2 || !EXPECT_OK(skr_session_create(NULL, &session))) return 1;

    EXPECT_OK(skr_load_file(session, arguments[1]));
    EXPECT_OK(skr_bind(session));
    EXPECT(skr_sample_motion(session, "walk", 0.25, NULL, &frame, pose, 256, &count) == SKR_OK && count > 10);

    EXPECT(needs(skr_import_svg(session, text, sizeof text - 1, NULL, NULL), "`drawings`"));
    EXPECT(needs(skr_import_mesh(session, text, sizeof text - 1, NULL, NULL), "`meshes`"));
    EXPECT(needs(skr_add_clips(session, text, sizeof text - 1, NULL), "`clips`"));
    EXPECT(needs(skr_export(session, SKR_FORMAT_GLB, NULL, NULL, 0, &count), "`export`"));

    /* A setting that it cannot act on is still kept, and saved. */
    EXPECT_OK(skr_get_settings(session, &settings, sizeof settings));
    settings.single_material = 1;
    EXPECT_OK(skr_set_settings(session, &settings));
    EXPECT(needs(skr_get_atlas(session, NULL, 0, &count), "`budget`"));
    EXPECT(skr_save(session, NULL, 0, &count) == SKR_OK && count > 0);

    EXPECT_OK(skr_session_destroy(session));
    return failed_checks != 0;
}
