void fp_output(Fragment fragment, Surface surface) {}
