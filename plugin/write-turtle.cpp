// Has the LV2 that it is linked with describe itself, in the present folder. The build runs it.
extern "C" void lv2_generate_ttl(const char* name);

int main() { lv2_generate_ttl("Soundpost"); }
