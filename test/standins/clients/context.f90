! Declares the C functions that it needs, as Fortran bindings of cuEST do, and prints the library's minor version.
program context
  use, intrinsic :: iso_c_binding
  implicit none

  interface
    integer(c_int) function cuestParametersCreate(parameterType, outParameters) bind(C, name="cuestParametersCreate")
      import
      integer(c_int), value :: parameterType
      type(c_ptr), intent(out) :: outParameters
    end function
    integer(c_int) function cuestCreate(parameters, handle) bind(C, name="cuestCreate")
      import
      type(c_ptr), value :: parameters
      type(c_ptr), intent(out) :: handle
    end function
    integer(c_int) function cuestGetMinorVersion(handle, minorVersion) bind(C, name="cuestGetMinorVersion")
      import
      type(c_ptr), value :: handle
      integer(c_int32_t), intent(out) :: minorVersion
    end function
    integer(c_int) function cudaMalloc(devPtr, size) bind(C, name="cudaMalloc")
      import
      type(c_ptr), intent(out) :: devPtr
      integer(c_size_t), value :: size
    end function
  end interface

  integer(c_int), parameter :: CUEST_HANDLE_PARAMETERS = 0
  type(c_ptr) :: parameters, handle, device
  integer(c_int32_t) :: minor

  if (cudaMalloc(device, 8_c_size_t) /= 0) error stop "cudaMalloc"
  if (cuestParametersCreate(CUEST_HANDLE_PARAMETERS, parameters) /= 0) error stop "cuestParametersCreate"
  if (cuestCreate(parameters, handle) /= 0) error stop "cuestCreate"
  if (cuestGetMinorVersion(handle, minor) /= 0) error stop "cuestGetMinorVersion"
  print "(i0)", minor
end program
