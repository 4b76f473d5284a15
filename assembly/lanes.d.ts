/** For editors. asconfig.json makes it v128 in the SIMD build and f32 in the scalar one. */
declare type Lanes = v128;
